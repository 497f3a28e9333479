// placard.com: runs placard.exe, which lies beside it, and waits.
//
// cmd and PowerShell do not wait for a program that has no console, and they choose a .com before an .exe.

#include <stdio.h>
#include <wchar.h>
#include <windows.h>

enum { LONGEST_PATH = 32768, COULD_NOT_RUN = 2 };

int wmain(void) {
    static wchar_t program[LONGEST_PATH];
    DWORD length = GetModuleFileNameW(NULL, program, LONGEST_PATH);
    if (length < 3 || length >= LONGEST_PATH) {
        return COULD_NOT_RUN;
    }
    wmemcpy(program + length - 3, L"exe", 3);

    STARTUPINFOW start = {
        .cb = sizeof start,
        .dwFlags = STARTF_USESTDHANDLES,
        .hStdInput = GetStdHandle(STD_INPUT_HANDLE),
        .hStdOutput = GetStdHandle(STD_OUTPUT_HANDLE),
        .hStdError = GetStdHandle(STD_ERROR_HANDLE),
    };
    PROCESS_INFORMATION child;
    // The command line is handed on as it came, so no argument is quoted twice.
    if (!CreateProcessW(program, GetCommandLineW(), NULL, NULL, TRUE, 0, NULL, NULL, &start, &child)) {
        fputs("placard: Could not start placard.exe, which must be in the same folder as placard.com.\n", stderr);
        return COULD_NOT_RUN;
    }

    DWORD status = COULD_NOT_RUN;
    WaitForSingleObject(child.hProcess, INFINITE);
    GetExitCodeProcess(child.hProcess, &status);
    return (int)status;
}
