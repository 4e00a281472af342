#include "winmm_windows.h"

#include <mmddk.h>
#include <stdlib.h>
#include <string.h>

enum {
	BUFFERS = 16,        // for system exclusive messages
	QUEUE_LIMIT = 10000, // Windows drops what is posted to a thread beyond so many messages
};

struct winmm_input {
	HMIDIIN handle;
	_Atomic int closed; // by the driver
	int backlog;        // messages read since the queue was last empty
	MIDIHDR headers[BUFFERS];
	char buffers[BUFFERS][WINMM_MESSAGE];
};

void winmm_describe(UINT index, WCHAR name[MAXPNAMELEN], WCHAR path[WINMM_PATH]) {
	MIDIINCAPSW caps;
	if (midiInGetDevCapsW(index, &caps, sizeof caps) == MMSYSERR_NOERROR)
		memcpy(name, caps.szPname, sizeof caps.szPname);
	// This message takes the index in place of a handle.
	midiInMessage((HMIDIIN)(UINT_PTR)index, DRV_QUERYDEVICEINTERFACE, (DWORD_PTR)path, WINMM_PATH * sizeof *path);
}

MMRESULT winmm_open(UINT index, winmm_input **opened) {
	winmm_input *in = calloc(1, sizeof *in);
	if (!in)
		return MMSYSERR_NOMEM;
	MSG message;
	PeekMessageW(&message, NULL, 0, 0, PM_NOREMOVE); // A thread has no queue until it first looks at it.
	MMRESULT result = midiInOpen(&in->handle, index, GetCurrentThreadId(), 0, CALLBACK_THREAD);
	if (result != MMSYSERR_NOERROR) {
		free(in);
		return result;
	}
	for (int i = 0; i < BUFFERS; i++) { // A port that takes no buffers still plays notes.
		MIDIHDR *header = &in->headers[i];
		header->lpData = in->buffers[i];
		header->dwBufferLength = WINMM_MESSAGE;
		if (midiInPrepareHeader(in->handle, header, sizeof *header) == MMSYSERR_NOERROR)
			midiInAddBuffer(in->handle, header, sizeof *header);
	}
	result = midiInStart(in->handle);
	if (result == MMSYSERR_NOERROR)
		*opened = in;
	else
		winmm_close(in);
	return result;
}

// The bytes in a message that is not system exclusive.
static int short_length(BYTE status) {
	if ((status & 0xE0) == 0xC0 || status == 0xF1 || status == 0xF3)
		return 2;
	return status < 0xF0 || status == 0xF2 ? 3 : 1;
}

int winmm_read(winmm_input *in, BYTE data[WINMM_MESSAGE]) {
	MSG message;
	if (PeekMessageW(&message, NULL, 0, 0, PM_REMOVE)) {
		in->backlog += in->backlog < QUEUE_LIMIT;
	} else {
		int overflowed = in->backlog == QUEUE_LIMIT;
		in->backlog = 0;
		if (overflowed)
			return WINMM_LOST;
		if (GetMessageW(&message, NULL, 0, 0) < 0)
			return 0;
	}
	switch (message.message) {
	case WM_QUIT:
		return WINMM_STOPPED;
	case MM_MIM_CLOSE:
		in->closed = 1;
		return 0;
	case MM_MIM_DATA:
		memcpy(data, &message.lParam, 3);
		return short_length(data[0]);
	case MM_MIM_LONGDATA:
	case MM_MIM_LONGERROR: {
		MIDIHDR *header = (MIDIHDR *)message.lParam;
		int length = min(header->dwBytesRecorded, WINMM_MESSAGE);
		memcpy(data, header->lpData, length);
		if (length > 0) // A device that is leaving hands back empty buffers, and would do so again at once.
			midiInAddBuffer(in->handle, header, sizeof *header);
		return message.message == MM_MIM_LONGDATA ? length : 0;
	}
	}
	return 0;
}

void winmm_close(winmm_input *in) {
	midiInStop(in->handle);
	midiInReset(in->handle);
	for (int i = 0; i < BUFFERS; i++)
		midiInUnprepareHeader(in->handle, &in->headers[i], sizeof in->headers[i]);
	if (midiInClose(in->handle) != MIDIERR_STILLPLAYING) // Otherwise the driver may yet write to the buffers.
		free(in);
}

int winmm_alive(winmm_input *in) {
	UINT index;
	return !in->closed && midiInGetID(in->handle, &index) == MMSYSERR_NOERROR;
}
