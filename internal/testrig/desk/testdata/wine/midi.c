// A MIDI driver for Wine's WinMM, in place of the one that needs ALSA's sequencer. Each line of
// C:\midi\ports names a port, in the order of their indices, and the port plays what is appended to
// C:\midi\NAME. As on Windows, only one program can have a port open.
#include <windows.h>

#include <mmddk.h>
#include <stdio.h>

// MinGW has no header for this.
BOOL WINAPI DriverCallback(DWORD_PTR, DWORD, HDRVR, DWORD, DWORD_PTR, DWORD_PTR, DWORD_PTR);

enum { SLOTS = 4 }; // Wine counts the ports only once, so those beyond the list's end are there but fail.

typedef struct {
	MIDIOPENDESC client;
	DWORD callback;
	HANDLE file, thread;
	_Atomic int stop;
	CRITICAL_SECTION lock;
	MIDIHDR *buffers; // a stack
} input;

static BOOL name_of(UINT index, char name[MAXPNAMELEN]) {
	FILE *list = fopen("C:\\midi\\ports", "r");
	BOOL found = list != NULL;
	for (UINT i = 0; found && i <= index; i++)
		found = fscanf(list, " %31[^\n]", name) == 1;
	if (list)
		fclose(list);
	return found;
}

static void tell(input *in, UINT message, DWORD_PTR what) {
	DriverCallback(in->client.dwCallback, in->callback, (HDRVR)in->client.hMidi, message, in->client.dwInstance, what, 0);
}

static BYTE next_byte(input *in) {
	BYTE byte = 0xF7;
	for (DWORD count = 0; !in->stop && ReadFile(in->file, &byte, 1, &count, NULL) && count == 0;)
		Sleep(10);
	return byte;
}

static MIDIHDR *next_buffer(input *in) {
	EnterCriticalSection(&in->lock);
	MIDIHDR *buffer = in->buffers;
	if (buffer) {
		in->buffers = buffer->lpNext;
		buffer->dwBytesRecorded = 0;
		buffer->dwFlags &= ~MHDR_INQUEUE;
	}
	LeaveCriticalSection(&in->lock);
	return buffer;
}

// Plays messages of three bytes, and system exclusive ones that fit a buffer.
static DWORD WINAPI play(void *argument) {
	input *in = argument;
	for (BYTE byte = next_byte(in); !in->stop; byte = next_byte(in)) {
		MIDIHDR *buffer = byte == 0xF0 ? next_buffer(in) : NULL;
		if (buffer) {
			for (; byte != 0xF7; byte = next_byte(in))
				buffer->lpData[buffer->dwBytesRecorded++] = (char)byte;
			buffer->lpData[buffer->dwBytesRecorded++] = (char)byte;
			tell(in, MIM_LONGDATA, (DWORD_PTR)buffer);
		} else {
			DWORD first = next_byte(in), second = next_byte(in);
			tell(in, MIM_DATA, byte | first << 8 | second << 16);
		}
	}
	return 0;
}

static DWORD open_port(UINT index, input **opened, MIDIOPENDESC *client, DWORD flags) {
	char name[MAXPNAMELEN], path[MAX_PATH];
	if (!name_of(index, name))
		return MMSYSERR_BADDEVICEID;
	snprintf(path, sizeof path, "C:\\midi\\%s", name);
	HANDLE file = CreateFileA(path, GENERIC_READ, 0, NULL, OPEN_ALWAYS, 0, NULL);
	if (file == INVALID_HANDLE_VALUE)
		return MMSYSERR_ALLOCATED;
	SetFilePointer(file, 0, NULL, FILE_END);
	input *in = *opened = calloc(1, sizeof *in);
	*in = (input){.client = *client, .callback = HIWORD(flags & CALLBACK_TYPEMASK), .file = file};
	InitializeCriticalSection(&in->lock);
	return MMSYSERR_NOERROR;
}

__declspec(dllexport) DWORD WINAPI midMessage(UINT index, UINT message, DWORD_PTR user, DWORD_PTR a, DWORD_PTR b) {
	input *in = (input *)user;
	char name[MAXPNAMELEN];
	switch (message) {
	case DRVM_INIT:
	case DRVM_EXIT:
	case DRVM_ENABLE:
	case DRVM_DISABLE:
		return MMSYSERR_NOERROR;
	case MIDM_GETNUMDEVS:
		return SLOTS;
	case MIDM_GETDEVCAPS:
		if (!name_of(index, name))
			return MMSYSERR_NODRIVER;
		MultiByteToWideChar(CP_UTF8, 0, name, -1, ((MIDIINCAPSW *)a)->szPname, MAXPNAMELEN);
		return MMSYSERR_NOERROR;
	case MIDM_OPEN:
		return open_port(index, (input **)user, (MIDIOPENDESC *)a, (DWORD)b);
	case MIDM_PREPARE:
		((MIDIHDR *)a)->dwFlags |= MHDR_PREPARED;
		return MMSYSERR_NOERROR;
	case MIDM_UNPREPARE:
		return ((MIDIHDR *)a)->dwFlags & MHDR_INQUEUE ? MIDIERR_STILLPLAYING : MMSYSERR_NOERROR;
	case MIDM_ADDBUFFER:
		EnterCriticalSection(&in->lock);
		((MIDIHDR *)a)->lpNext = in->buffers;
		in->buffers = (MIDIHDR *)a;
		in->buffers->dwFlags |= MHDR_INQUEUE;
		LeaveCriticalSection(&in->lock);
		return MMSYSERR_NOERROR;
	case MIDM_START:
		in->thread = CreateThread(NULL, 0, play, in, 0, NULL);
		return MMSYSERR_NOERROR;
	case MIDM_STOP:
		in->stop = 1;
		WaitForSingleObject(in->thread, INFINITE);
		return MMSYSERR_NOERROR;
	case MIDM_RESET:
		for (MIDIHDR *buffer; (buffer = next_buffer(in));)
			tell(in, MIM_LONGDATA, (DWORD_PTR)buffer);
		return MMSYSERR_NOERROR;
	case MIDM_CLOSE:
		if (in->buffers)
			return MIDIERR_STILLPLAYING;
		CloseHandle(in->file);
		tell(in, MIM_CLOSE, 0);
		return MMSYSERR_NOERROR;
	}
	return MMSYSERR_NOTSUPPORTED;
}

__declspec(dllexport) LRESULT CALLBACK DriverProc(DWORD_PTR, HDRVR, UINT, LPARAM, LPARAM) { return 1; }
