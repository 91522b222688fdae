TESTFLAGS ?=
VERSION ?= $(shell git describe --tags --always)
LINTER ?= bin/custom-gcl

.PHONY: build test demo lint generate test-race test-random test-random-odd test-random-host test-breaks test-soak test-grammar test-gms test-matrix test-postgres18 generate-matrix test-install test-golangci test-editors test-benchmarks cross dist clean

build:
	go build -o bin/ ./cmd/...

# PostgreSQL and MySQL are tested if LINQ_POSTGRES_DSN and LINQ_MYSQL_DSN are set.
# The lint target runs go vet. Most of the time here goes to compilers, which gain from collecting less.
test:
	GOGC=400 go test -vet=off $(TESTFLAGS) ./...

demo: build
	@echo '== Findings in a package of mistakes'
	! go vet -vettool=$(CURDIR)/bin/linqvet ./examples/_mistakes
	@echo; echo '== No findings in the shop'
	go vet -vettool=$(CURDIR)/bin/linqvet ./examples/shop
	@echo; echo '== Its SQL'
	bin/linqvet sql ./examples/shop
	@echo '== Its queries, run on SQLite'
	go run ./examples/shop

# Go 1.27 is needed: older tools cannot parse the file of generic methods.
lint: $(LINTER)
	@unformatted=$$(git ls-files '*.go' | xargs "$$(go env GOROOT)/bin/gofmt" -l); \
		[ -z "$$unformatted" ] || { echo "gofmt would change: $$unformatted"; exit 1; }
	go vet ./...
	go -C benchmarks vet ./...
	$(LINTER) run ./...
	cd benchmarks && $(abspath $(LINTER)) run ./...
	go test ./internal/test/conformance -count 1 -run LintFree -linter $(abspath $(LINTER))

bin/custom-gcl:
	golangci/scripts/build.sh $@

generate: build
	bin/linqgen ./examples/... ./internal/test/concurrency ./internal/test/soak
	cd benchmarks && ../bin/linqgen ./...
	go test ./translate/internal/dialect -update
	go test ./internal/test/matrix -run Page -update
	go test ./docs -update

test-race:
	go test -vet=off -race $(TESTFLAGS) ./linq/...

# QUERIES random queries on each engine; 1,000 take about a minute.
QUERIES ?= 20000
SEED ?= 20001
test-random:
	go test ./internal/test/conformance -run Random -v -timeout 0 -queries $(QUERIES) -seed $(SEED)

# The same on enums, UUIDs, decimals, arrays, JSON and other odd columns, with a catalog.
test-random-odd:
	go test ./internal/test/conformance -run OddColumns -v -timeout 0 -odd $(QUERIES) -seed $(SEED)

# The same for random Go around the queries.
test-random-host:
	go test ./internal/test/conformance -run HostCode -v -timeout 0 -host $(QUERIES) -seed $(SEED)

# Shows that make test fails on each of a list of deliberate faults.
test-breaks:
	go test ./internal/test/breaks -count 1 -v -timeout 0 -try

# Four periods of this length for each of seven drivers. It changes a global setting of MySQL for a moment, so run it alone.
PERIOD ?= 6s
test-soak:
	go test ./internal/test/soak -count 1 -v -timeout 0 -period $(PERIOD) -seed $(SEED)
	go -C benchmarks test ./crud -count 1 -v -timeout 0 -run Soak -period $(PERIOD)
	go test ./internal/test/concurrency -count 1 -v -run ManyShapes -alone

test-grammar:
	npm install --prefix internal/test/conformance/testdata/grammar --no-audit --no-fund
	go test ./internal/test/conformance -run MySQLGrammar -grammar testdata/grammar

# A second opinion on MySQL 8. Building it needs libicu-dev.
test-gms:
	GOWORK=off go -C internal/test/conformance/testdata/gms build -o $(CURDIR)/bin/gms .
	go test ./internal/test/conformance -v -timeout 0 -run SecondOpinion -gms $(CURDIR)/bin/gms

# Every cell of the matrix. MATRIX narrows it, as in MATRIX='-column enum'; see internal/test/matrix/doc.go.
MATRIX ?=
MATRIX_TEST = go test ./internal/test/matrix -count 1 -v -timeout 0 -full
test-matrix:
	$(MATRIX_TEST) $(MATRIX)

test-postgres18:
	internal/test/matrix/postgres18.sh $(MATRIX_TEST) -engine postgres $(MATRIX)

# Records which cells are refused, for docs/column-types.md. It needs the servers, and Go 1.27 for its uuid.UUID.
generate-matrix:
	$(MATRIX_TEST) -translate -mode pulled -update $(MATRIX)

test-install:
	go test $(TESTFLAGS) ./internal/test/e2e -run Install -install

test-golangci: build bin/custom-gcl
	golangci/scripts/compare.sh bin/custom-gcl bin/linqvet

test-editors:
	editors/neovim/test.sh
	cd editors/vscode && npm install --no-audit --no-fund && npm test && npm run package

test-benchmarks: build
	cd benchmarks && ../bin/linqgen -check ./... && go test -vet=off $(TESTFLAGS) ./...

cross:
	GOOS=darwin GOARCH=arm64 CGO_ENABLED=0 go build -o dist/darwin-arm64/ ./cmd/...
	GOOS=windows GOARCH=amd64 CGO_ENABLED=0 go build -o dist/windows-amd64/ ./cmd/...

# The archive holds the source, because a tool must be built with the Go that its user has.
dist:
	mkdir -p dist
	git archive --prefix=linqvet/ -o dist/linqvet-$(VERSION).tar.gz HEAD

clean:
	rm -rf bin dist
