.PHONY: build test generate

build:
	go build -o bin/telos ./cmd/telos

test:
	go test ./...

# Rebuilds runtime/generated from the guest's source.
generate:
	go run ./lang/internal/coregen/generate
