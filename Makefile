PREFIX  ?= /usr/local
DESTDIR ?=
COMMIT  := $(shell git describe --always --dirty --abbrev=12 --exclude='*' 2>/dev/null)
STAMP   := -ldflags '-X main.commit=$(COMMIT)'
NEED    := sh .ci/need
BIN     := bin/stringphone
ROOT    := $(DESTDIR)$(PREFIX)
SHARE   := $(ROOT)/share

.PHONY: run build test test-desk lint race test-arm bench budgets dropouts screenshot generate install uninstall package clean
.PHONY: windows test-windows vet-platforms macos

run: build
	@$(NEED) desktop || echo "StringPhone plays without it, but later." >&2
	@if [ -n "$$DISPLAY$$WAYLAND_DISPLAY" ] || [ "$$(uname)" != Linux ]; then $(BIN); else \
		$(BIN) render --demo -o stringphone-demo.wav && \
		echo "There is no display, so the demo was rendered to stringphone-demo.wav instead."; fi

build:
	@$(NEED) build
	go build $(STAMP) -o $(BIN) ./cmd/stringphone

# One package at a time, since some tests play in real time.
test:
	@$(NEED) build test
	go test -p 1 -timeout 30m ./...

# The built program on a private PipeWire, and on a real kernel in QEMU.
test-desk: build
	@$(NEED) test desk package
	@[ -d bin/kernel ] || [ "$$(uname -m)" != x86_64 ] || .ci/kernel bin/kernel
	CGO_ENABLED=0 go test -tags desk -count 1 -timeout 40m ./internal/testrig/desk $(ARGS)

LINTER := bin/golangci-lint-2.15.0
$(LINTER):
	GOBIN=$(CURDIR)/bin go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0
	mv bin/golangci-lint $@

lint: $(LINTER)
	@$(NEED) build
	go vet -tags desk,wine,daw ./...
	$(LINTER) run ./...

# Every package that starts a goroutine of its own, but for the window's.
race:
	@$(NEED) build test
	go test -race -short -timeout 30m ./internal/live/... ./internal/device/... ./internal/realtime/... ./internal/backing/... ./internal/file/soundfile ./internal/modes

# The sound's packages with the NEON kernels, and with no assembly at all.
SOUND := ./internal/dsp ./internal/friction ./internal/analysis ./fx ./voice
test-arm:
	@$(NEED) arm
	CGO_ENABLED=0 GOARCH=arm64 go vet $(SOUND)
	CGO_ENABLED=0 GOARCH=arm64 go test -exec qemu-aarch64 -timeout 30m $(SOUND)
	CGO_ENABLED=0 go test -tags purego $(SOUND) ./internal/engine ./presets

bench:
	@$(NEED) build bench
	@go run ./internal/testrig/bench

budgets: build
	@go run ./internal/testrig/bench budgets $(BIN)

dropouts: build
	@$(NEED) test
	xvfb-run -a -s '-screen 0 1366x768x24' go run ./internal/testrig/jacktest/dropouts -window

screenshot: build
	@$(NEED) test screenshot
	ui/screenshot.sh $(BIN) docs/pictures/window.png
	$(BIN) render --demo -o docs/pictures/demo.ogg

generate:
	go generate ./...
	go test ./cmd/stringphone ./ui -run TestReference -update-manual
	go test ./internal/plugin/protocol -run TestEveryParameterHasItsSlot -update

# After make build, sudo make install needs no Go.
$(BIN):
	@$(MAKE) build

install: $(if $(shell command -v go),build,$(BIN)) $(if $(filter Linux,$(shell uname)),install-plugins)
	install -d "$(ROOT)/bin" "$(SHARE)/applications" "$(SHARE)/icons/hicolor/scalable/apps" "$(SHARE)/man/man1" \
		"$(SHARE)/doc/stringphone/docs" "$(SHARE)/bash-completion/completions" "$(SHARE)/zsh/$(ZSH)" "$(SHARE)/fish/vendor_completions.d"
	install -m 755 $(BIN) "$(ROOT)/bin/stringphone"
	install -m 644 cmd/stringphone/stringphone.desktop "$(SHARE)/applications/"
	install -m 644 ui/internal/look/icon.svg "$(SHARE)/icons/hicolor/scalable/apps/stringphone.svg"
	install -m 644 README.md LICENSE "$(SHARE)/doc/stringphone/"
	for part in docs/*; do \
		install -d "$(SHARE)/doc/stringphone/$$part" && install -m 644 $$part/* "$(SHARE)/doc/stringphone/$$part" || exit; \
	done
	$(BIN) manual "$(SHARE)/man/man1"
	$(BIN) completion bash > "$(SHARE)/bash-completion/completions/stringphone"
	$(BIN) completion zsh > "$(SHARE)/zsh/$(ZSH)/_stringphone"
	$(BIN) completion fish > "$(SHARE)/fish/vendor_completions.d/stringphone.fish"

ZSH := $(if $(filter /usr,$(PREFIX)),vendor-completions,site-functions)

uninstall: uninstall-plugins
	rm -f "$(ROOT)/bin/stringphone" "$(SHARE)/applications/stringphone.desktop" \
		"$(SHARE)/icons/hicolor/scalable/apps/stringphone.svg" "$(SHARE)/man/man1"/stringphone*.1 \
		"$(SHARE)/bash-completion/completions/stringphone" "$(SHARE)/zsh/$(ZSH)/_stringphone" \
		"$(SHARE)/fish/vendor_completions.d/stringphone.fish"
	rm -rf "$(SHARE)/doc/stringphone"

package: plugins
	@$(NEED) package
	sh .ci/package

windows:
	@$(NEED) mingw windows
	.ci/windows zip $(COMMIT)

# The zip, unpacked and played under Wine.
test-windows: build windows
	@$(NEED) test desk wine screenshot
	.ci/windows tests
	CGO_ENABLED=0 go test -tags desk,wine -count 1 -timeout 40m ./internal/testrig/desk -run TestWindows \
		-zip "$(CURDIR)/dist/stringphone_$$($(BIN) version | cut -d' ' -f2)_windows_amd64.zip" $(ARGS)

# The code that a build for Linux leaves out.
vet-platforms:
	@$(NEED) build mingw
	.ci/windows vet
	go build -o bin/typecheck ./internal/testrig/typecheck
	GOOS=darwin bin/typecheck ./...
	bin/typecheck -tags nojack ./...

macos: build
	.ci/macos

include internal/plugin/skin/build.mk

clean:
	rm -rf bin dist stringphone-demo.wav
