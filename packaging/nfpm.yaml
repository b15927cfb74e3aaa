# scripts/package-linux sets the variables and lays out dist/stage.
name: huso
version: ${VERSION}
arch: ${ARCH}
section: science
maintainer: The Huso developers
description: |
  Workstation for scoring sleep
  Shows a polysomnogram by epoch, proposes stages and events for a person to review,
  and exports the scoring and a report. Research and teaching software, not a medical device.
umask: 0o022
contents:
  - { src: dist/stage/bin/huso, dst: /usr/bin/huso }
  - { src: dist/stage/share/applications/*, dst: /usr/share/applications/ }
  - { src: dist/stage/share/mime/packages/*, dst: /usr/share/mime/packages/ }
  - { src: dist/stage/share/icons/hicolor/scalable/apps/*, dst: /usr/share/icons/hicolor/scalable/apps/ }
  - { src: dist/stage/share/man/man1/*, dst: /usr/share/man/man1/ }
  - { src: dist/stage/share/bash-completion/completions/*, dst: /usr/share/bash-completion/completions/ }
  - { src: dist/stage/share/zsh/site-functions/*, dst: /usr/share/zsh/vendor-completions/, packager: deb }
  - { src: dist/stage/share/zsh/site-functions/*, dst: /usr/share/zsh/site-functions/, packager: rpm }
  - { src: dist/stage/share/doc/huso, dst: /usr/share/doc/huso, type: tree }
# The X libraries after the first are loaded as the window opens, so the linker does not name them.
overrides:
  deb:
    depends:
      - libc6 (>= ${GLIBC})
      - libgl1
      - libx11-6
      - libxcursor1
      - libxi6
      - libxinerama1
      - libxrandr2
      - libxrender1
      - libxxf86vm1
  rpm:
    depends:
      - libc.so.6(GLIBC_${GLIBC})(64bit)
      - libGL.so.1()(64bit)
      - libX11.so.6()(64bit)
      - libXcursor.so.1()(64bit)
      - libXi.so.6()(64bit)
      - libXinerama.so.1()(64bit)
      - libXrandr.so.2()(64bit)
      - libXrender.so.1()(64bit)
      - libXxf86vm.so.1()(64bit)
