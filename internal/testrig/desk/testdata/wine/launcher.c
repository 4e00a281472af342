// Starts its command line with no standard handles, and ends with the program's status. Built for the
// desktop as explorer.exe, it is a double-click. Built for a console it is a shell that, unlike Wine's
// cmd.exe, outlives Ctrl-C.
#include <windows.h>

static BOOL WINAPI ignore(DWORD) { return TRUE; }

int WINAPI wWinMain(HINSTANCE, HINSTANCE, WCHAR *line, int) {
	SetConsoleCtrlHandler(ignore, TRUE);
	STARTUPINFOW startup = {.cb = sizeof startup, .dwFlags = STARTF_USESTDHANDLES};
	PROCESS_INFORMATION child;
	DWORD status = 100;
	if (CreateProcessW(NULL, line, NULL, NULL, FALSE, 0, NULL, NULL, &startup, &child)) {
		WaitForSingleObject(child.hProcess, INFINITE);
		GetExitCodeProcess(child.hProcess, &status);
	}
	return (int)status;
}
