//! On Windows the packaged program has no console of its own, so that none opens beside its window.

use windows_sys::Win32::System::Console::{
    ATTACH_PARENT_PROCESS, AttachConsole, GetStdHandle, STD_ERROR_HANDLE, STD_INPUT_HANDLE, STD_OUTPUT_HANDLE,
    SetStdHandle,
};

/// Joins the console that the program was started from, if there is one.
pub fn attach() {
    // SAFETY: These calls take no pointers, and the handles that are put back are the process's own.
    unsafe {
        let streams = [STD_INPUT_HANDLE, STD_OUTPUT_HANDLE, STD_ERROR_HANDLE].map(|name| (name, GetStdHandle(name)));
        if AttachConsole(ATTACH_PARENT_PROCESS) != 0 {
            // Attaching may point every stream at the console, even one that was sent to a file.
            for (name, handle) in streams.into_iter().filter(|(_, handle)| !handle.is_null()) {
                SetStdHandle(name, handle);
            }
        }
    }
}

/// Shows a message in a box of the system's, if nobody could read it on standard error.
#[cfg(feature = "gui")]
pub fn show_if_absent(message: &str) {
    use windows_sys::Win32::UI::WindowsAndMessaging::{MB_ICONERROR, MessageBoxW};
    let wide = |text: &str| text.encode_utf16().chain([0]).collect::<Vec<_>>();
    let (message, title) = (wide(message), wide("Placard"));
    // SAFETY: Both texts end in a zero and outlive the call.
    unsafe {
        if GetStdHandle(STD_ERROR_HANDLE).is_null() {
            MessageBoxW(std::ptr::null_mut(), message.as_ptr(), title.as_ptr(), MB_ICONERROR);
        }
    }
}
