.PHONY: build test generate reference fresh

# Without npm there is no playground, and its tests skip.
PAGE := $(if $(shell command -v npm),page)

build: $(PAGE)
	CGO_ENABLED=0 go build -o bin/telos ./cmd/telos

test: $(PAGE)
	go test ./...
	go test -C wasmhost/temporal -short ./...

# Rebuilds runtime/generated from the guest's source.
generate:
	go run ./lang/internal/coregen/generate
	go run ./runtime/library/generate

# Rewrites the libraries' references from the comments beside the code. A test fails if they are stale.
reference:
	go run ./internal/reference/generate

# Fails if what is committed in runtime/generated is stale.
fresh: generate
	git diff --stat --exit-code runtime/generated

.PHONY: lint race fuzz dist

lint: lint-page
	@unformatted=$$(gofmt -l $$(git ls-files '*.go')); test -z "$$unformatted" || { echo "not formatted: $$unformatted"; exit 1; }
	go mod tidy -diff
	go vet ./...
	GOOS=js GOARCH=wasm go vet -trimpath ./wasmhost/... ./playground/...
	golangci-lint run
	cd tests/bench && go vet ./... && golangci-lint run
	cd wasmhost/temporal && go mod tidy -diff && go vet ./... && golangci-lint run

race:
	go test -race -run 'Concurrent|Close' ./wasmhost

# Runs each fuzz target for FUZZTIME.
FUZZTIME ?= 5m
fuzz:
	@grep -r --include='*_test.go' -o '^func Fuzz[A-Za-z]*' . | while IFS=: read -r file target; do \
		go test "$$(dirname $$file)" -run '^$$' -fuzz "^$${target#func }$$" -fuzztime $(FUZZTIME) -fuzzminimizetime 20x || exit 1; \
	done

# Writes an archive for each platform into dist/.
dist: page
	scripts/dist

.PHONY: worker test-temporal

worker:
	CGO_ENABLED=0 go build -C wasmhost/temporal -o $(CURDIR)/bin/telos-worker ./cmd/telos-worker

# The tests that need Temporal's server. They skip if the temporal command is not installed.
test-temporal:
	go test -C wasmhost/temporal -v -count 1 -parallel 4 ./...

.PHONY: bench

# Prints the report of docs/performance.md. Narrow it with BENCH='-only sort -with telos,fpc'.
bench: build
	@go run -C tests/bench . $(BENCH)

.PHONY: page lint-page test-firefox

WEB = playground/web

$(WEB)/node_modules: $(WEB)/package-lock.json
	cd $(WEB) && npm ci --no-audit --no-fund --ignore-scripts
	@touch $@

# Builds the playground into playground/built, which the binary embeds.
page: $(WEB)/node_modules
	cd $(WEB) && npm run --silent build

lint-page: $(WEB)/node_modules
	cd $(WEB) && npm run --silent lint

test-firefox: page
	go test ./tests/browser -run Firefox -firefox
