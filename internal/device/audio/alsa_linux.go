package audio

/*
#cgo pkg-config: alsa portaudio-2.0
#cgo CFLAGS: -Wall -Werror
#include <alsa/asoundlib.h>

static int default_card(int input) {
	snd_pcm_t *pcm;
	if (snd_pcm_open(&pcm, "default", input ? SND_PCM_STREAM_CAPTURE : SND_PCM_STREAM_PLAYBACK, SND_PCM_NONBLOCK) < 0) {
		return -1;
	}
	snd_pcm_info_t *info;
	snd_pcm_info_alloca(&info);
	int card = snd_pcm_info(pcm, info) < 0 ? -1 : snd_pcm_info_get_card(info);
	snd_pcm_close(pcm);
	return card;
}

// Weak, because PortAudio may have been built without JACK.
extern int PaJack_SetClientName(const char *name) __attribute__((weak));

static void name_jack_client(void) {
	if (PaJack_SetClientName) {
		PaJack_SetClientName("stringphone-probe");
	}
}
*/
import "C"

import "os"

// alsaDefaultCard returns the card that ALSA's "default" leads to, or -1 if that is a sound server.
func alsaDefaultCard(input bool) int {
	if input {
		return int(C.default_card(1))
	}
	return int(C.default_card(0))
}

// preparePortAudio names what PortAudio and ALSA's plug-ins open on a sound server.
func preparePortAudio() {
	C.name_jack_client()
	setDefaultEnv("PULSE_PROP_OVERRIDE", "application.name=StringPhone media.name=StringPhone")
	setDefaultEnv("PIPEWIRE_ALSA",
		"{ application.name=StringPhone node.name=StringPhone node.description=StringPhone }")
}

// setDefaultEnv sets a variable of the environment, unless the player has.
func setDefaultEnv(name, value string) {
	if os.Getenv(name) == "" {
		_ = os.Setenv(name, value) // it fails only for a malformed name
	}
}
