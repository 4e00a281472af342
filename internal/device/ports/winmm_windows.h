// MIDI input through WinMM. Each open port posts its messages to the queue of the thread that opened it.
#include <windows.h>

enum {
	WINMM_MESSAGE = 1024, // the most bytes that one read returns
	WINMM_PATH = 512,     // the most characters in a device's path
	WINMM_STOPPED = -1,   // the thread was sent WM_QUIT
	WINMM_LOST = -2,      // its queue has overflowed
};

typedef struct winmm_input winmm_input;

// Gives the port's name, and its device's path where the driver tells it. Both must begin zeroed.
void winmm_describe(UINT index, WCHAR name[MAXPNAMELEN], WCHAR path[WINMM_PATH]);

// These three belong to one thread. winmm_read waits, and returns a number of bytes or one of the codes above.
MMRESULT winmm_open(UINT index, winmm_input **opened);
int winmm_read(winmm_input *in, BYTE data[WINMM_MESSAGE]);
void winmm_close(winmm_input *in);

// Reports whether the device is still there. Any thread may ask.
int winmm_alive(winmm_input *in);
