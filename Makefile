# scripts/setup may put a newer Go in .tools.
export PATH := $(CURDIR)/.tools/go/bin:$(PATH)
GO := env go

PREFIX ?= $(if $(filter 0,$(shell id -u)),/usr/local,$(HOME)/.local)
VERSION := $(shell sed -n 's/^Version = "\(.*\)"/\1/p' FyneApp.toml)
LINT_VERSION := v2.15.0
LINT := .tools/golangci-lint-$(LINT_VERSION)

.PHONY: build run test lint mutate compatibility install models package package-linux package-windows test-package test-slurm bench screenshots

build:
	@scripts/setup build
	$(GO) build -ldflags "-X huso/internal/release.Version=$(VERSION)" -o bin/huso .

run: build
	bin/huso $(if $(FILE),"$(FILE)",demo)

# The race detector is for the packages that start goroutines; under it the model fits take many minutes.
# A third package at a time fills the waits for the disk.
# e2e builds the program itself, so Go's cache cannot tell when it has changed.
test:
	@scripts/setup test
	@[ -n "$$HUSO_DATA" ] || echo "HUSO_DATA is not set: the tests on public recordings are skipped."
	GOGC=400 $(GO) test -p 3 -timeout 40m $$($(GO) list ./... | grep -v /e2e)
	$(GO) test -count 1 -timeout 40m ./e2e
	GOGC=400 $(GO) test -p 3 -race -short -timeout 40m ./analysis ./recording ./annotations/store ./app ./app/studies ./app/video ./app/detectors ./viewer ./ui/...
	CGO_ENABLED=0 $(GO) vet . ./app/...

lint:
	@scripts/setup build
	@[ -x $(LINT) ] || { GOBIN=$(CURDIR)/.tools $(GO) install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINT_VERSION) && mv .tools/golangci-lint $(LINT); }
	$(LINT) run

compatibility:
	@scripts/setup build
	scripts/compatibility

install: build
	@scripts/stage dist/stage
	@dist/stage/install "$(abspath $(DESTDIR)$(PREFIX))"

mutate:
	@scripts/setup build
	scripts/mutate

package: package-linux package-windows

package-linux package-windows: build
	@scripts/setup $@
	scripts/$@ $(VERSION)
	cd dist && sha256sum huso*$(VERSION)* >SHA256SUMS

test-package: package
	@scripts/setup $@
	scripts/$@-linux $(VERSION)
	scripts/$@-windows $(VERSION)

test-slurm bench screenshots: build
	@scripts/setup $@
	scripts/$@

models:
	@scripts/setup build
	scripts/models
