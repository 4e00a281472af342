package main

import (
	"os"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/sys/windows"
)

var kernel32 = windows.NewLazySystemDLL("kernel32.dll")

// connectConsole gives the commands somewhere to print. Windows gives stringphone.exe no console, so it
// borrows that of whoever started it. After a double-click there is none, and finish shows a failure in a box.
func connectConsole(root *cobra.Command) (finish func(status int)) {
	cobra.MousetrapHelpText = "" // Otherwise cobra refuses to be started from Explorer.
	hasInput, hasOutput, hasErrors := usable(os.Stdin), usable(os.Stdout), usable(os.Stderr)
	if !hasOutput || !hasErrors {
		const parentProcess = ^uint32(0)
		_, _, _ = kernel32.NewProc("AttachConsole").Call(uintptr(parentProcess)) // Without one, no device opens.
		os.Stdin = orConsole(os.Stdin, hasInput, "CONIN$")
		os.Stdout = orConsole(os.Stdout, hasOutput, "CONOUT$")
		os.Stderr = orConsole(os.Stderr, hasErrors, "CONOUT$")
	}
	if usable(os.Stderr) {
		return func(int) {}
	}
	var messages strings.Builder
	root.SetErr(&messages)
	return func(status int) {
		if status != 0 {
			text := strings.ReplaceAll(strings.TrimPrefix(messages.String(), "stringphone: "), "\x00", "")
			_, _ = windows.MessageBox(0, windows.StringToUTF16Ptr(text), windows.StringToUTF16Ptr("StringPhone"),
				windows.MB_ICONERROR)
		}
	}
}

func usable(file *os.File) bool {
	kind, _ := windows.GetFileType(windows.Handle(file.Fd())) // A failure is FILE_TYPE_UNKNOWN.
	return kind != windows.FILE_TYPE_UNKNOWN
}

// orConsole returns file if it is to be kept, and otherwise the console's device if that opens.
func orConsole(file *os.File, keep bool, device string) *os.File {
	if keep {
		return file
	}
	console, err := os.OpenFile(device, os.O_RDWR, 0)
	if err != nil {
		return file
	}
	return console
}
