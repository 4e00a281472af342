package audio

/*
#cgo pkg-config: portaudio-2.0

// Weak, because PortAudio may have been built without JACK.
extern int PaJack_SetClientName(const char *name) __attribute__((weak));

static void set_client_name(_GoString_ name) {
	static char kept[32]; // PortAudio keeps the pointer
	size_t n = _GoStringLen(name) < sizeof kept ? _GoStringLen(name) : sizeof kept - 1;
	__builtin_memcpy(kept, _GoStringPtr(name), n);
	kept[n] = 0;
	if (PaJack_SetClientName) {
		PaJack_SetClientName(kept);
	}
}
*/
import "C"

func nameJACKClient(name string) { C.set_client_name(name) }
