# The plug-ins. The Makefile includes this file.
SKIN     := internal/plugin/skin
PLUGINS  := bin/plugins
WORK     := bin/plugin-build
LV2_FILE := $(PLUGINS)/StringPhone.lv2/StringPhone.so
CLAP     := $(PLUGINS)/StringPhone.clap
VST3     := $(PLUGINS)/StringPhone.vst3/Contents/$(shell uname -m)-linux/StringPhone.so

# Of DPF only the headers of CLAP and VST3 are used; docs/contributing/architecture.md says why.
# They are searched last, so that LV2's own headers come before DPF's copies.
DPF      ?= /usr/share/dpf
SKIN_CXX := $(CXX) -std=c++20 -O2 -fPIC -pthread -fvisibility=hidden -Wall -Wextra -Werror \
	-I$(WORK) -I$(SKIN) -idirafter $(DPF)/distrho/src $(CXXFLAGS)
CORE     := $(patsubst %,$(WORK)/%.o,slots shared_linux crossing child_linux program instance)

.PHONY: plugins skins
plugins: build
	@$(NEED) plugins
	@mkdir -p $(WORK)/new $(dir $(LV2_FILE) $(VST3))
	$(BIN) plugin describe $(WORK)/new
	@cmp -s $(WORK)/new/protocol.h $(WORK)/protocol.h || cp $(WORK)/new/protocol.h $(WORK)
	@cp $(WORK)/new/*.ttl $(dir $(LV2_FILE))
	@$(MAKE) --no-print-directory -s skins

skins: $(LV2_FILE) $(CLAP) $(VST3)

$(WORK)/%.o: $(SKIN)/%.cpp $(wildcard $(SKIN)/*.h) $(WORK)/protocol.h
	$(SKIN_CXX) -c -o $@ $<

$(LV2_FILE): $(WORK)/lv2.o $(WORK)/lv2_editor.o
$(CLAP): $(WORK)/clap.o
$(VST3): $(WORK)/vst3.o
$(LV2_FILE) $(CLAP) $(VST3): $(CORE)
	$(SKIN_CXX) -shared -s -Wl,--no-undefined,-z,now,--version-script=$(SKIN)/exports.map -o $@.new $^ $(LDFLAGS)
	mv $@.new $@

# Hosts look in the player's home or in /usr/lib, and all but CLAP's in /usr/local/lib too.
IN_HOME  := $(filter $(HOME)/%,$(PREFIX))
LV2_DIR  ?= $(if $(IN_HOME),$(HOME)/.lv2,$(PREFIX)/lib/lv2)
VST3_DIR ?= $(if $(IN_HOME),$(HOME)/.vst3,$(PREFIX)/lib/vst3)
CLAP_DIR ?= $(if $(IN_HOME),$(HOME)/.clap,$(patsubst /usr/local,/usr,$(PREFIX))/lib/clap)

.PHONY: install-plugins uninstall-plugins
install-plugins: $(if $(shell command -v go),build)
	@$(if $(shell command -v go),$(MAKE) --no-print-directory -o build plugins || true)
	@if $(MAKE) -q skins 2>/dev/null; then $(MAKE) --no-print-directory copy-plugins; else \
		echo "The plug-ins are not built, so they are left out. Run make plugins first to install them too." >&2; fi

.PHONY: copy-plugins
copy-plugins:
	install -D -m 644 -t "$(DESTDIR)$(LV2_DIR)/StringPhone.lv2" $(dir $(LV2_FILE))*
	install -D -m 644 -t "$(DESTDIR)$(CLAP_DIR)" $(CLAP)
	install -D -m 644 $(VST3) "$(DESTDIR)$(VST3_DIR)/$(VST3:$(PLUGINS)/%=%)"

uninstall-plugins:
	rm -rf "$(DESTDIR)$(LV2_DIR)/StringPhone.lv2" "$(DESTDIR)$(CLAP_DIR)/StringPhone.clap" \
		"$(DESTDIR)$(VST3_DIR)/StringPhone.vst3"

TEST_HOST := internal/testrig/daw/host
$(WORK)/host-%.o: $(TEST_HOST)/%.cpp $(TEST_HOST)/host.h $(wildcard $(SKIN)/*.h) $(WORK)/protocol.h
	$(SKIN_CXX) -O1 -c -o $@ $<
$(WORK)/host: $(patsubst %,$(WORK)/host-%.o,main lv2 clap vst3)
	$(SKIN_CXX) -o $@ $^ -lX11

.PHONY: test-plugins bench-plugins
test-plugins: plugins
	@$(NEED) test hosts
	@$(MAKE) --no-print-directory -s $(WORK)/host
	go test -tags daw -count 1 -timeout 30m ./internal/testrig/daw

bench-plugins: plugins
	@$(MAKE) --no-print-directory -s $(WORK)/host
	go test -tags daw -run - -bench . -benchtime 1x ./internal/testrig/daw
