; The Windows installer. scripts/package-windows defines VERSION, FILES (the folder to install), REMOVALS and OUTPUT.
Target amd64-unicode
ManifestDPIAware true
RequestExecutionLevel user
SetCompressor /SOLID lzma
Name "Huso"
OutFile "${OUTPUT}"
InstallDir "$LOCALAPPDATA\Programs\Huso"
BrandingText "Huso ${VERSION}"

!define UNINSTALL_KEY "Software\Microsoft\Windows\CurrentVersion\Uninstall\Huso"
!define FILE_TYPE "Huso.Recording"

!include MUI2.nsh
!define MUI_ICON huso.ico
!define MUI_UNICON huso.ico
!define MUI_WELCOMEPAGE_TEXT "$(Welcome)"
!define MUI_UNCONFIRMPAGE_TEXT_TOP "$(Farewell)"
!define MUI_FINISHPAGE_RUN "$INSTDIR\huso.exe"
!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English
!insertmacro MUI_LANGUAGE Spanish

LangString Welcome ${LANG_ENGLISH} "Huso is a workstation for scoring sleep. It is research and teaching software, not a medical device.$\n$\nIt is installed for you alone, and needs no administrator."
LangString Welcome ${LANG_SPANISH} "Huso es una estación para puntuar el sueño. Es un programa de investigación y docencia, no un producto sanitario.$\n$\nSe instala solo para usted y no requiere un administrador."
LangString Farewell ${LANG_ENGLISH} "Huso will be removed. Your recordings, scorings and settings stay."
LangString Farewell ${LANG_SPANISH} "Se desinstalará Huso. Sus registros, puntuaciones y ajustes se conservan."
LangString StillOpen ${LANG_ENGLISH} "Huso is still open. Close it, and try again."
LangString StillOpen ${LANG_SPANISH} "Huso sigue abierto. Ciérrelo y vuelva a intentarlo."

; Windows lets nobody write to a program that is running.
!macro AwaitClosed program
	${Do}
		${IfNot} ${FileExists} "$INSTDIR\${program}"
			${Break}
		${EndIf}
		ClearErrors
		FileOpen $0 "$INSTDIR\${program}" a
		${IfNot} ${Errors}
			FileClose $0
			${Break}
		${EndIf}
		${If} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "$(StillOpen)" /SD IDCANCEL IDCANCEL`
			Abort "$(StillOpen)"
		${EndIf}
	${Loop}
!macroend

!macro TellTheShell
	System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)" ; SHCNE_ASSOCCHANGED
!macroend

Section
	!insertmacro AwaitClosed huso.exe
	!insertmacro AwaitClosed huso-commands.exe
	SetOutPath "$INSTDIR"
	File /r "${FILES}/*"
	WriteUninstaller "$INSTDIR\uninstall.exe"
	SetOutPath "$DOCUMENTS" ; where the shortcut starts, and so the first file chooser
	CreateShortcut "$SMPROGRAMS\Huso.lnk" "$INSTDIR\huso.exe"

	; Huso joins "Open with", and takes no file type from the laboratory's own viewer.
	WriteRegStr HKCU "Software\Classes\${FILE_TYPE}" "" "EDF"
	WriteRegStr HKCU "Software\Classes\${FILE_TYPE}\Application" ApplicationName "Huso"
	WriteRegStr HKCU "Software\Classes\${FILE_TYPE}\DefaultIcon" "" "$INSTDIR\huso.exe,0"
	WriteRegStr HKCU "Software\Classes\${FILE_TYPE}\shell\open\command" "" '"$INSTDIR\huso.exe" "%1"'
	WriteRegStr HKCU "Software\Classes\.edf\OpenWithProgids" "${FILE_TYPE}" ""
	WriteRegStr HKCU "Software\Classes\.bdf\OpenWithProgids" "${FILE_TYPE}" ""
	!insertmacro TellTheShell

	WriteRegStr HKCU "${UNINSTALL_KEY}" DisplayName "Huso"
	WriteRegStr HKCU "${UNINSTALL_KEY}" DisplayVersion "${VERSION}"
	WriteRegStr HKCU "${UNINSTALL_KEY}" DisplayIcon "$INSTDIR\huso.exe"
	WriteRegStr HKCU "${UNINSTALL_KEY}" UninstallString '"$INSTDIR\uninstall.exe"'
	WriteRegStr HKCU "${UNINSTALL_KEY}" QuietUninstallString '"$INSTDIR\uninstall.exe" /S'
	WriteRegDWORD HKCU "${UNINSTALL_KEY}" NoModify 1
	WriteRegDWORD HKCU "${UNINSTALL_KEY}" NoRepair 1
SectionEnd

; Each file is removed by its name, so that whatever a person has put beside them stays.
Section Uninstall
	!insertmacro AwaitClosed huso.exe
	!insertmacro AwaitClosed huso-commands.exe
	!include "${REMOVALS}"
	Delete "$INSTDIR\uninstall.exe"
	RMDir "$INSTDIR"
	Delete "$SMPROGRAMS\Huso.lnk"

	DeleteRegValue HKCU "Software\Classes\.edf\OpenWithProgids" "${FILE_TYPE}"
	DeleteRegValue HKCU "Software\Classes\.bdf\OpenWithProgids" "${FILE_TYPE}"
	DeleteRegKey HKCU "Software\Classes\${FILE_TYPE}"
	DeleteRegKey HKCU "${UNINSTALL_KEY}"
	!insertmacro TellTheShell
SectionEnd
