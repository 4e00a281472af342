version: "2"
run:
  timeout: 20m
  build-tags: [desk, daw, wine]
  allow-parallel-runners: true
linters:
  default: standard
  enable: [depguard, errorlint, forbidigo, gocritic, lll, misspell, revive, unconvert, unparam, copyloopvar, intrange]
  settings:
    forbidigo:
      forbid:
        - {pattern: '^fyne\.Do(AndWait)?$', msg: it runs on the caller's goroutine once Fyne has quit; use window.results}
    lll: {line-length: 120, tab-width: 4}
    misspell:
      ignore-rules: [analyses]
    revive:
      rules:
        - name: exported
        - name: package-comments
        - name: var-naming
        - name: indent-error-flow
        - name: redefines-builtin-id
    staticcheck:
      # A message may end in a question that suggests the nearest name.
      checks: [all, -ST1005]
    # The import rules of docs/contributing/architecture.md. Tests may reach further.
    depguard:
      rules:
        ui:
          files: ["**/ui/**", "!$test"]
          deny:
            - {pkg: stringphone/voice, desc: the window reaches the sound through internal/live}
            - {pkg: stringphone/fx, desc: the window reaches the sound through internal/live}
            - {pkg: stringphone/internal/engine, desc: the window reaches the sound through internal/live}
        silent:
          files: ["**/presets/**", "**/midiin/**", "**/internal/command/**", "**/internal/telemetry/**",
            "**/internal/control/**", "**/internal/owner/**", "**/internal/device/**", "**/internal/file/**",
            "!**/ui/**", "!$test"]
          deny:
            - {pkg: stringphone/voice, desc: this package makes no sound}
            - {pkg: stringphone/fx, desc: this package makes no sound}
            - {pkg: stringphone/internal/dsp, desc: this package makes no sound}
            - {pkg: stringphone/internal/engine, desc: this package makes no sound}
            - {pkg: stringphone/internal/live, desc: this package makes no sound}
        sound:
          list-mode: strict
          files: ["**/fx/**", "**/internal/friction/**", "**/internal/analysis/**", "!$test"]
          allow: [$gostd, stringphone/internal/dsp]
        voice:
          list-mode: strict
          files: ["**/voice/**", "!$test"]
          allow: [$gostd, stringphone/internal/dsp, stringphone/internal/friction]
        dsp:
          list-mode: strict
          files: ["**/internal/dsp/*.go", "!$test"]
          allow: [$gostd, golang.org/x/sys/cpu]
        engine:
          list-mode: strict
          files: ["**/internal/engine/**", "!$test"]
          allow: [fmt, math, reflect, slices, strconv, strings, sync/atomic, stringphone/voice, stringphone/fx, stringphone/presets,
            stringphone/midiin$, stringphone/internal/dsp, stringphone/internal/analysis,
            stringphone/internal/command, stringphone/internal/telemetry]
        internal:
          files: ["**/internal/**", "!**/ui/**", "!$test"]
          deny:
            - {pkg: stringphone/ui, desc: only the command opens the window}
            - {pkg: fyne.io, desc: only ui uses Fyne}
  exclusions:
    rules:
      - {path: _test\.go, linters: [forbidigo]}
      # cgo writes 0 == 0 into every call that passes the address of a Go variable.
      - {path: (sequencer|frame)_linux\.go, linters: [gocritic], text: dupSubExpr}
formatters:
  enable: [gofmt]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
