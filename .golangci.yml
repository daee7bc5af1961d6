version: "2"
run:
  tests: true
linters:
  default: standard
  enable:
    - bodyclose
    - depguard
    - errorlint
    - misspell
    - nolintlint
    - unconvert
    - unparam
    - usestdlibvars
    - wastedassign
  settings:
    depguard: # The floors of docs/development.md. Each may import its own packages and those before it.
      rules:
        xrphcore:
          files: ["${base-path}/xrphcore/**"]
          allow: [$gostd, xrph/xrphcore]
        schemas:
          files: ["${base-path}/schemas/**", "!$test"]
          list-mode: lax
          deny: &ours [{pkg: xrph/, desc: that lies above this floor}]
          allow: [xrph/xrphcore, xrph/schemas]
        store:
          files: ["${base-path}/internal/store/**", "${base-path}/internal/budget/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow: [xrph/xrphcore, xrph/schemas, xrph/internal/store, xrph/internal/budget]
        input:
          files: ["${base-path}/internal/input/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow: [xrph/xrphcore, xrph/schemas, xrph/internal/store, xrph/internal/budget, xrph/internal/input]
        runfolder:
          files: ["${base-path}/internal/runfolder/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow: [xrph/xrphcore, xrph/schemas, xrph/internal/store, xrph/internal/budget, xrph/internal/input, xrph/internal/runfolder]
        chain:
          files: ["${base-path}/internal/chain/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow: [xrph/xrphcore, xrph/schemas, xrph/internal/store, xrph/internal/budget, xrph/internal/input, xrph/internal/runfolder, xrph/internal/chain]
        dispatch:
          files: ["${base-path}/internal/dispatch/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow: [xrph/xrphcore, xrph/schemas, xrph/internal/store, xrph/internal/budget, xrph/internal/input, xrph/internal/runfolder, xrph/internal/chain, xrph/internal/dispatch]
        pipeline:
          files: ["${base-path}/pipeline/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow: [xrph/xrphcore, xrph/schemas, xrph/internal/store, xrph/internal/budget, xrph/internal/input, xrph/internal/runfolder, xrph/internal/chain, xrph/internal/dispatch, xrph/pipeline]
        transforms:
          files: ["${base-path}/transforms/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow: [xrph/xrphcore, xrph/schemas, xrph/internal/store, xrph/internal/budget, xrph/internal/input, xrph/internal/runfolder, xrph/internal/chain, xrph/internal/dispatch, xrph/pipeline, xrph/transforms]
        compare-and-pictures:
          files: ["${base-path}/internal/compare/**", "${base-path}/internal/pictures/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow: [xrph/xrphcore, xrph/schemas, xrph/internal/store, xrph/internal/budget, xrph/internal/input, xrph/internal/runfolder, xrph/internal/chain, xrph/internal/dispatch, xrph/pipeline, xrph/transforms, xrph/internal/compare, xrph/internal/pictures]
        runners:
          files: ["${base-path}/runners/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow: [xrph/xrphcore, xrph/schemas, xrph/internal/store, xrph/internal/budget, xrph/internal/input, xrph/internal/runfolder, xrph/internal/chain, xrph/internal/dispatch, xrph/pipeline, xrph/transforms, xrph/internal/compare, xrph/internal/pictures, xrph/runners]
    errcheck:
      exclude-functions: [fmt.Fprint, fmt.Fprintf, fmt.Fprintln]
    nolintlint:
      require-explanation: true
      require-specific: true
formatters:
  enable:
    - gofmt
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
