# Each target installs what it lacks, or says what to install. `make help` lists them.

PREFIX ?= /usr/local
DESTDIR ?=
DIST ?= dist
# Empty means the version in internal/version, unless this commit has a tag such as v1.2.3.
VERSION ?= $(patsubst v%,%,$(shell git describe --tags --exact-match --match 'v[0-9]*' 2>/dev/null))

CACHE := $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/ecosweep
LINTER_VERSION := v2.15.0
LINTER := $(CACHE)/golangci-lint-$(LINTER_VERSION)/golangci-lint

# deploy/ is a module of its own, which keeps the Kubernetes types out of the main one.
MODULES := . deploy
# The packages in which goroutines share state.
CONCURRENT := ./coordinator ./worker ./sweep $(addprefix ./internal/,cluster/broker cluster/checkpoint cluster/launch solver/highsproc)

# Tests read our output with other libraries, from npm.
READERS := internal/output/export/testdata/readers

# Runs a command with the Python libraries from conda-forge.
WITH_PYTHON := ../scripts/python-env.sh

export PATH := $(PATH):/usr/local/go/bin:/usr/sbin
export CGO_ENABLED := 1
export VERSION

.NOTPARALLEL:
.PHONY: build demo test test-long test-race test-static test-python lint lint-python bench bench-python dist wheel install uninstall clean help toolchain test-tools python-tools

build: toolchain ## Build bin/ecosweep
	go build -ldflags "-r '$$(cd .highs && pwd -P)/lib'" -o bin/ecosweep ./cmd/ecosweep

demo: build ## Run a frontier, a weights and a bilevel study into demo/
	@scripts/demo.sh

# `make lint` runs go vet, so the tests need not.
test: test-tools ## Run the tests
	@for module in $(MODULES); do (set -x; go -C $$module test -vet=off -count=1 -timeout 30m ./...) || exit; done

test-long: test-tools ## Run the tests, with the slow ones
	@for module in $(MODULES); do (set -x; ECOSWEEP_LONG=1 go -C $$module test -count=1 -timeout 4h ./...) || exit; done

test-race: toolchain ## Run the concurrent packages' tests under the race detector
	go test -race -short -vet=off -count=1 -timeout 30m $(CONCURRENT)

# Go's build cache does not see what pkg-config says, so CGO_LDFLAGS names the library too.
test-static: ## Run the solver's tests on the static HiGHS that the packages hold
	@scripts/need.sh pkg-config:pkg-config
	@scripts/get-highs.sh --for-tests
	lib="$$(cd .highs-static && pwd -P)/lib" && PKG_CONFIG_PATH="$$lib/pkgconfig" CGO_LDFLAGS="-L$$lib" \
		go test -tags netgo,osusergo,pkgconfig -vet=off -count=1 ./internal/solver ./internal/solver/highs ./internal/solver/highsproc

test-python: build ## Test the Python package against the real modelling tools (needs micromamba)
	cd python && $(WITH_PYTHON) pytest --quiet

lint: toolchain $(LINTER) $(READERS)/node_modules ## Check formatting, and run go vet, golangci-lint, shellcheck, tsc, ruff and mypy
	@scripts/need.sh shellcheck:shellcheck
	@unformatted=$$(gofmt -l .) && test -z "$$unformatted" || { echo "Run gofmt -w on: $$unformatted" >&2; exit 1; }
	@for module in $(MODULES); do (set -x; cd $$module && go vet ./... && "$(LINTER)" run ./...) || exit; done
	shellcheck .ci/run scripts/*.sh packaging/*.sh deploy/slurm/*.sbatch
	npm run --silent --prefix $(READERS) check
	$(READERS)/node_modules/.bin/tsc --noEmit --strict --allowJs --target es2022 internal/output/report/assets/*.js
	@$(MAKE) --no-print-directory lint-python

lint-python:
	cd python && $(WITH_PYTHON) ruff format --check --config pyproject.toml . ../packaging
	cd python && $(WITH_PYTHON) ruff check --config pyproject.toml . ../packaging
	cd python && $(WITH_PYTHON) mypy

bench: toolchain ## Measure the figures of docs/performance.md; BENCH="-only grid,pet" chooses rows
	@scripts/need.sh glpsol:glpk-utils
	go run ./bench $(BENCH)

bench-python: build ## Measure the Python package against a loop over a PyPSA network (needs micromamba)
	cd python && PYTHONPATH=src ECOSWEEP_PROGRAM=../bin/ecosweep $(WITH_PYTHON) python benchmarks/pypsa_loop.py

dist: toolchain ## Build a static tarball and a .deb into dist/ (Linux)
	@scripts/need.sh dpkg-deb:dpkg
	@scripts/get-highs.sh --static
	packaging/dist.sh "$(DIST)"

wheel: toolchain ## Build a Python wheel with the program inside into dist/ (Linux)
	@scripts/need.sh python3:python3
	@scripts/get-highs.sh --static
	packaging/wheel.sh "$(DIST)"

install: toolchain ## Install under PREFIX (default /usr/local), inside DESTDIR if that is set
	packaging/install.sh "$(DESTDIR)$(PREFIX)"

uninstall: ## Remove what install put under PREFIX
	packaging/install.sh --remove "$(DESTDIR)$(PREFIX)"

clean: ## Remove what was built here; the cached HiGHS stays
	rm -rf bin demo dist .highs .highs-static

help: ## List the targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / {printf "  make %-12s %s\n", $$1, $$2}' Makefile

toolchain:
	@scripts/need-go.sh
	@scripts/need.sh $(firstword $(CXX)):g++
	@scripts/get-highs.sh

test-tools: toolchain $(READERS)/node_modules
	@scripts/get-highs.sh --for-tests || echo "Going on without a static HiGHS: the tests that need it are skipped." >&2
	@scripts/need.sh git:git glpsol:glpk-utils chromium:chromium nats-server:nats-server || echo "Going on without them: the tests that need them are skipped." >&2

python-tools:
	@scripts/python-env.sh true

%/node_modules: %/package-lock.json
	@scripts/need.sh node:nodejs npm:npm
	npm ci --ignore-scripts --no-audit --no-fund --prefix $*
	@touch $@

$(LINTER):
	GOBIN="$(@D)" go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINTER_VERSION)
