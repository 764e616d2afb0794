; The installer, for NSIS 3. build_bundle.py compiles it, and defines VERSION, BUNDLE, ICON and INSTALLER.
Unicode true
ManifestDPIAware true
RequestExecutionLevel user ; a planner seldom has an administrator's rights
SetCompressor /SOLID lzma
Name "Wrenchplan"
BrandingText "Wrenchplan ${VERSION}"
OutFile "${INSTALLER}"

!define WINDOW "$INSTDIR\wrenchplan-window.exe"
!define FILE_TYPE "Wrenchplan.Plan"
!define CLASSES "Software\Classes"
!define LISTED "Software\Microsoft\Windows\CurrentVersion\Uninstall\Wrenchplan"

InstallDir "$LOCALAPPDATA\Programs\Wrenchplan"
InstallDirRegKey HKCU "${LISTED}" "InstallLocation"

!include LogicLib.nsh
!include MUI2.nsh

!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_FINISHPAGE_RUN "${WINDOW}"
!define MUI_FINISHPAGE_SHOWREADME
!define MUI_FINISHPAGE_SHOWREADME_TEXT "Put a shortcut on the desktop"
!define MUI_FINISHPAGE_SHOWREADME_FUNCTION AddToDesktop
!define MUI_FINISHPAGE_SHOWREADME_NOTCHECKED
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

; Windows lets nobody write to a program that is running.
!macro WaitUntilClosed PROGRAM
    ${DoWhile} ${FileExists} "$INSTDIR\${PROGRAM}"
        ClearErrors
        FileOpen $0 "$INSTDIR\${PROGRAM}" a
        ${IfNot} ${Errors}
            FileClose $0
            ${Break}
        ${EndIf}
        ${If} ${Cmd} `MessageBox MB_RETRYCANCEL "Wrenchplan is open. Save your work, close it, and then choose Retry." /SD IDCANCEL IDCANCEL`
            Abort "Wrenchplan is open, so nothing was changed."
        ${EndIf}
    ${Loop}
!macroend

; By name, as a planner may keep plans in the same folder.
!macro RemoveProgram
    !insertmacro WaitUntilClosed wrenchplan-window.exe
    !insertmacro WaitUntilClosed wrenchplan.exe
    ${If} ${FileExists} "${WINDOW}"
        RMDir /r "$INSTDIR\_internal"
        RMDir /r "$INSTDIR\licences"
    ${EndIf}
    Delete "$INSTDIR\wrenchplan.exe"
    Delete "${WINDOW}"
!macroend

!macro TellExplorer
    System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)" ; SHCNE_ASSOCCHANGED
!macroend

Function AddToDesktop
    CreateShortcut "$DESKTOP\Wrenchplan.lnk" "${WINDOW}"
FunctionEnd

Section
    !insertmacro RemoveProgram ; an older version's libraries must not be found by the new one
    SetOutPath "$INSTDIR"
    File /r "${BUNDLE}\*"
    WriteUninstaller "$INSTDIR\uninstall.exe"

    SetOutPath "$DOCUMENTS" ; where the shortcuts start
    CreateShortcut "$SMPROGRAMS\Wrenchplan.lnk" "${WINDOW}"

    WriteRegStr HKCU "${CLASSES}\.wplan" "" "${FILE_TYPE}"
    WriteRegStr HKCU "${CLASSES}\${FILE_TYPE}" "" "Wrenchplan plan"
    WriteRegStr HKCU "${CLASSES}\${FILE_TYPE}\DefaultIcon" "" "${WINDOW},0"
    WriteRegStr HKCU "${CLASSES}\${FILE_TYPE}\shell\open\command" "" '"${WINDOW}" "%1"'
    !insertmacro TellExplorer

    WriteRegStr HKCU "${LISTED}" "DisplayName" "Wrenchplan"
    WriteRegStr HKCU "${LISTED}" "DisplayVersion" "${VERSION}"
    WriteRegStr HKCU "${LISTED}" "DisplayIcon" "${WINDOW}"
    WriteRegStr HKCU "${LISTED}" "InstallLocation" "$INSTDIR"
    WriteRegStr HKCU "${LISTED}" "UninstallString" '"$INSTDIR\uninstall.exe"'
    WriteRegStr HKCU "${LISTED}" "QuietUninstallString" '"$INSTDIR\uninstall.exe" /S'
    WriteRegDWORD HKCU "${LISTED}" "NoModify" 1
    WriteRegDWORD HKCU "${LISTED}" "NoRepair" 1
    SectionGetSize 0 $0
    WriteRegDWORD HKCU "${LISTED}" "EstimatedSize" $0
SectionEnd

Section Uninstall
    !insertmacro RemoveProgram
    Delete "$INSTDIR\uninstall.exe"
    RMDir "$INSTDIR"
    Delete "$SMPROGRAMS\Wrenchplan.lnk"
    Delete "$DESKTOP\Wrenchplan.lnk"

    ReadRegStr $0 HKCU "${CLASSES}\.wplan" ""
    ${If} $0 == "${FILE_TYPE}"
        DeleteRegKey HKCU "${CLASSES}\.wplan"
    ${EndIf}
    DeleteRegKey HKCU "${CLASSES}\${FILE_TYPE}"
    DeleteRegKey HKCU "${LISTED}"
    !insertmacro TellExplorer
SectionEnd
