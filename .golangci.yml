version: "2"

linters:
  default: none
  enable: [depguard, errcheck, errorlint, govet, ineffassign, staticcheck, unconvert, unused]
  settings:
    errcheck:
      # Closing what was only read loses nothing. Writes are checked at Sync, Flush or Commit.
      exclude-functions:
        - (*os.File).Close
        - (*database/sql.DB).Close
        - (*database/sql.Rows).Close
        - (*database/sql.Stmt).Close
        - (*huso/recording.Recording).Close
        - (*huso/annotations/store.File).Close
        - (*huso/app.Study).Close # where it was opened read-only
    depguard:
      # Imports run downward: ui, app, viewer, analysis and annotations, recording.
      rules:
        fyne:
          files: ["!${base-path}/ui/**"]
          deny:
            - { pkg: fyne.io, desc: only ui imports Fyne }
        desk:
          files: ["${base-path}/ui/internal/desk/**", "${base-path}/ui/internal/words/**"]
          list-mode: lax
          allow: [huso/ui/internal/words]
          deny:
            - { pkg: fyne.io, desc: the desk works without a window }
            - { pkg: huso/ui, desc: the desk knows no widget }
        widgets:
          files: ["${base-path}/ui/internal/**", "!${base-path}/ui/internal/desk/**"]
          list-mode: lax
          allow: [huso/ui/internal/look, huso/ui/internal/keys, huso/ui/internal/words]
          deny:
            - { pkg: huso/ui, desc: a widget knows neither the desk nor another widget }
        recording:
          files: ["${base-path}/recording/**"]
          deny:
            - { pkg: huso/analysis, desc: imports run downward }
            - { pkg: huso/annotations, desc: imports run downward }
            - { pkg: huso/viewer, desc: imports run downward }
            - { pkg: huso/app, desc: imports run downward }
            - { pkg: huso/ui, desc: imports run downward }
        analysis:
          files: ["${base-path}/analysis/**"]
          deny:
            - { pkg: huso/annotations, desc: imports run downward }
            - { pkg: huso/viewer, desc: imports run downward }
            - { pkg: huso/app, desc: imports run downward }
            - { pkg: huso/ui, desc: imports run downward }
        annotations:
          files: ["${base-path}/annotations/**"]
          deny:
            - { pkg: huso/analysis, desc: imports run downward }
            - { pkg: huso/viewer, desc: imports run downward }
            - { pkg: huso/app, desc: imports run downward }
            - { pkg: huso/ui, desc: imports run downward }
        viewer:
          files: ["${base-path}/viewer/**"]
          deny:
            - { pkg: huso/app, desc: imports run downward }
            - { pkg: huso/ui, desc: imports run downward }
        app:
          files: ["${base-path}/app/**"]
          deny:
            - { pkg: huso/ui, desc: imports run downward }
        draft:
          files: ["${base-path}/annotations/formats/internal/draft/**"]
          list-mode: lax
          allow: [huso/annotations/formats/internal/vocabulary]
          deny:
            - { pkg: huso/annotations/formats, desc: the draft knows no reader }
        tabular:
          files: ["${base-path}/annotations/formats/internal/tabular/**"]
          deny:
            - { pkg: huso/annotations/formats/internal/systems, desc: a generic table knows no system }
        behind-the-study:
          files: ["${base-path}/app/internal/**"]
          deny:
            - { pkg: huso/app$, desc: the study is a façade over these }
            - { pkg: huso/app/report, desc: a report is made from a study }
            - { pkg: huso/viewer, desc: only the study gathers what a page shows }
        detectors:
          files: ["${base-path}/app/detectors/**", "!$test"]
          deny:
            - { pkg: huso/app$, desc: a detector knows no study }
            - { pkg: huso/app/report, desc: a detector knows no report }
        experiments:
          files: ["${base-path}/app/detectors/internal/experiments/**"]
          deny:
            - { pkg: huso/app/detectors$, desc: an experiment is given its cases }
        count:
          files: ["${base-path}/app/report/internal/count/**"]
          deny:
            - { pkg: huso/app/report/internal/layout, desc: counting knows no wording }
            - { pkg: huso/app/report/internal/pdf, desc: counting knows no drawing }
            - { pkg: codeberg.org/go-pdf, desc: counting knows no drawing }
        layout:
          files: ["${base-path}/app/report/internal/layout/**"]
          deny:
            - { pkg: huso/app/report/internal/pdf, desc: the window shows a layout too }
            - { pkg: codeberg.org/go-pdf, desc: the window shows a layout too }
        testkit:
          files: ["!$test", "!${base-path}/internal/testkit/**", "!${base-path}/app/apptest/**"]
          deny:
            - { pkg: huso/internal/testkit, desc: it is for tests }
        internal:
          files: ["${base-path}/internal/**", "!${base-path}/internal/testkit/**"]
          deny:
            - { pkg: huso/analysis, desc: imports run downward }
            - { pkg: huso/annotations, desc: imports run downward }
            - { pkg: huso/viewer, desc: imports run downward }
            - { pkg: huso/app, desc: imports run downward }
            - { pkg: huso/ui, desc: imports run downward }
            - { pkg: huso/recording, desc: imports run downward }

formatters:
  enable: [gofumpt, golines]
  settings:
    golines:
      max-len: 140
      reformat-tags: false
    gofumpt:
      module-path: huso

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
