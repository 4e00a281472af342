package ui

// Fyne parses the locale while its packages initialise, and logs three lines if the name is not a
// language, as with C.UTF-8 or the empty entry in LANGUAGE=en_US:. They would spoil the output of
// every command. No Go code is sure to run earlier, but a C constructor is: it shows Fyne the plain
// C locale, and init puts the real one back and has Fyne read it with the log switched off.

/*
#include <stdlib.h>

enum { localeCount = 4 };
const char *localeNames[localeCount] = {"LC_ALL", "LC_MESSAGES", "LANG", "LANGUAGE"};
const char *localeValues[localeCount];

__attribute__((constructor)) static void hideLocale(void) {
	for (int i = 0; i < localeCount; i++) {
		localeValues[i] = getenv(localeNames[i]);
		if (localeValues[i]) setenv(localeNames[i], "C", 1);
	}
}
*/
import "C"

import (
	"io"
	"log"
	"os"

	"fyne.io/fyne/v2/lang"
)

func init() {
	names, values := C.localeNames, C.localeValues
	for i, value := range values {
		if value != nil {
			_ = os.Setenv(C.GoString(names[i]), C.GoString(value)) // it was valid before
		}
	}
	defer log.SetOutput(log.Writer())
	log.SetOutput(io.Discard)
	_ = lang.AddTranslationsForLocale([]byte("{}"), "en") // adds nothing, but chooses the language again
}
