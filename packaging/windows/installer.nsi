; Installs Placard for one user, with no administrator. packaging/windows.sh defines VERSION, FILES, ICON,
; COMPRESSOR and OUT.

Target amd64-unicode
ManifestDPIAware true
RequestExecutionLevel user
SetCompressor /SOLID ${COMPRESSOR}
AllowSkipFiles off

!include FileFunc.nsh
!include LogicLib.nsh
!include MUI2.nsh
!include WordFunc.nsh

!define CLASSES "Software\Classes"
!define SHEET_CLASS "Placard.Sheet"
!define UNINSTALL_KEY "Software\Microsoft\Windows\CurrentVersion\Uninstall\Placard"

Name "Placard"
OutFile "${OUT}"
InstallDir "$LOCALAPPDATA\Programs\Placard"
InstallDirRegKey HKCU "${UNINSTALL_KEY}" "InstallLocation"
BrandingText "Placard ${VERSION}"

!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_WELCOMEPAGE_TEXT "Placard is a metadata editor for digital collections.$\r$\n$\r$\n\
    It is installed for you alone, and needs no administrator. You will find it in the Start menu, \
    and under Open with when you right-click a CSV file.$\r$\n$\r$\nIf Placard is open, close it first."
!define MUI_FINISHPAGE_RUN "$INSTDIR\placard.exe"
!define MUI_FINISHPAGE_RUN_TEXT "Open Placard"
!define MUI_UNCONFIRMPAGE_TEXT_TOP "Placard will be removed. Your collections, settings and earlier versions stay."
!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

; Takes Placard's folder out of the user's Path, and puts it at the end if ADD is 1.
; NSIS cuts long texts short, so a Path that might not fit is left alone.
!macro EditPath ADD
    ClearErrors
    ReadRegStr $0 HKCU "Environment" "Path"
    StrLen $1 "$0;$INSTDIR;;"
    ${If} ${Errors}
        ; It is absent, or else too long to read.
        StrCpy $2 0
        ${Do}
            EnumRegValue $3 HKCU "Environment" $2
            IntOp $2 $2 + 1
            ${IfThen} $3 == "Path" ${|} StrCpy $1 ${NSIS_MAX_STRLEN} ${|}
        ${LoopUntil} ${Errors}
    ${EndIf}

    IntOp $1 $1 + 1
    ${If} $1 < ${NSIS_MAX_STRLEN}
        ${WordReplace} ";$0;" ";$INSTDIR;" ";" "+" $0
        StrCpy $0 $0 -1 1
        !if ${ADD} == 1
            ${IfThen} $0 != "" ${|} StrCpy $0 "$0;" ${|}
            StrCpy $0 "$0$INSTDIR"
        !endif
        ${If} $0 == ""
            DeleteRegValue HKCU "Environment" "Path"
        ${Else}
            WriteRegExpandStr HKCU "Environment" "Path" $0
        ${EndIf}
        SendMessage ${HWND_BROADCAST} ${WM_SETTINGCHANGE} 0 "STR:Environment" /TIMEOUT=1000
    ${Else}
        DetailPrint "Your Path is too long to change safely, and stays as it is."
    ${EndIf}
!macroend

; A running program cannot be opened for writing. Nothing is touched until it has been closed.
!macro WaitUntilClosed
    ${DoWhile} ${FileExists} "$INSTDIR\placard.exe"
        ClearErrors
        FileOpen $0 "$INSTDIR\placard.exe" a
        ${IfNot} ${Errors}
            FileClose $0
            ${Break}
        ${EndIf}
        MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "Placard is open. Save your work and close it, then choose Retry." \
            /SD IDCANCEL IDRETRY +3
        SetErrorLevel 2
        Quit
    ${Loop}
!macroend

Section
    !insertmacro WaitUntilClosed
    SetOutPath "$INSTDIR"
    File /r "${FILES}/*"
    WriteUninstaller "$INSTDIR\uninstall.exe"

    ; This is the folder that the shortcut starts in.
    SetOutPath "$DOCUMENTS"
    CreateShortcut "$SMPROGRAMS\Placard.lnk" "$INSTDIR\placard.exe"

    ; This lists Placard under "Open with", and leaves the double click to the program that has it.
    WriteRegStr HKCU "${CLASSES}\${SHEET_CLASS}" "" "Sheet of records"
    WriteRegStr HKCU "${CLASSES}\${SHEET_CLASS}\DefaultIcon" "" "$INSTDIR\placard.exe,0"
    WriteRegStr HKCU "${CLASSES}\${SHEET_CLASS}\shell\open\command" "" '"$INSTDIR\placard.exe" "%1"'
    WriteRegStr HKCU "${CLASSES}\.csv\OpenWithProgids" "${SHEET_CLASS}" ""
    WriteRegStr HKCU "${CLASSES}\.tsv\OpenWithProgids" "${SHEET_CLASS}" ""
    ${RefreshShellIcons}

    WriteRegStr HKCU "${UNINSTALL_KEY}" "DisplayName" "Placard"
    WriteRegStr HKCU "${UNINSTALL_KEY}" "DisplayVersion" "${VERSION}"
    WriteRegStr HKCU "${UNINSTALL_KEY}" "DisplayIcon" "$INSTDIR\placard.exe,0"
    WriteRegStr HKCU "${UNINSTALL_KEY}" "Publisher" "The Placard authors"
    WriteRegStr HKCU "${UNINSTALL_KEY}" "InstallLocation" "$INSTDIR"
    WriteRegStr HKCU "${UNINSTALL_KEY}" "UninstallString" '"$INSTDIR\uninstall.exe"'
    WriteRegStr HKCU "${UNINSTALL_KEY}" "QuietUninstallString" '"$INSTDIR\uninstall.exe" /S'
    WriteRegDWORD HKCU "${UNINSTALL_KEY}" "NoModify" 1
    WriteRegDWORD HKCU "${UNINSTALL_KEY}" "NoRepair" 1

    !insertmacro EditPath 1
SectionEnd

; Each file is named, so that nothing of the user's can go with them.
Section Uninstall
    !insertmacro WaitUntilClosed
    Delete "$INSTDIR\placard.exe"
    Delete "$INSTDIR\placard.com"
    Delete "$INSTDIR\LICENSE.txt"
    Delete "$INSTDIR\THIRD-PARTY.txt"
    Delete "$INSTDIR\reader\detection.onnx"
    Delete "$INSTDIR\reader\recognition.onnx"
    Delete "$INSTDIR\reader\characters.yml"
    Delete "$INSTDIR\uninstall.exe"
    RMDir "$INSTDIR\reader"
    RMDir "$INSTDIR"
    Delete "$SMPROGRAMS\Placard.lnk"

    DeleteRegKey HKCU "${CLASSES}\${SHEET_CLASS}"
    DeleteRegValue HKCU "${CLASSES}\.csv\OpenWithProgids" "${SHEET_CLASS}"
    DeleteRegValue HKCU "${CLASSES}\.tsv\OpenWithProgids" "${SHEET_CLASS}"
    DeleteRegKey HKCU "${UNINSTALL_KEY}"
    ${RefreshShellIcons}

    !insertmacro EditPath 0
SectionEnd
