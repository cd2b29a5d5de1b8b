# `make help` lists the targets. Settings for one machine go in local.mk.

VERSION = 1.0.0

prefix = /usr/local
bindir = $(prefix)/bin
datadir = $(prefix)/share
mandir = $(datadir)/man

CFLAGS = -O2 -g
PKG_CONFIG = pkg-config
FUZZ_CC = clang
FUZZ_SECONDS = 600

-include local.mk

BUILD_PACKAGES = gcc libc6-dev pkg-config libncurses-dev libconfig-dev libjansson-dev zlib1g-dev \
	libproj-dev libexpat1-dev libcsv-dev
CHECK_PACKAGES = check libvterm-dev ncurses-term jq parallel python3
LINT_PACKAGES = clang-format clang-tidy shellcheck mandoc mypy
FUZZ_PACKAGES = clang libclang-rt-dev

# Asked on first use, so that `make setup run` works before the packages are there.
once = $(eval $1 := $$(shell $(PKG_CONFIG) $2))$($1)
LIBRARIES = ncursesw libconfig jansson zlib proj expat
LIBRARY_CFLAGS = $(call once,LIBRARY_CFLAGS,--cflags $(LIBRARIES))
LIBRARY_LIBS = $(call once,LIBRARY_LIBS,--libs $(LIBRARIES))
TEST_LIBS = $(call once,TEST_LIBS,--libs check vterm)

WARNINGS = -Wall -Wextra -Wpedantic -Wshadow -Wstrict-prototypes -Wmissing-prototypes \
	-Wconversion -Wno-sign-conversion -Wcast-qual -Wwrite-strings -Wformat=2 -Wvla -Wundef
# Without contraction, a seed gives the same decisions on every instruction set.
LANGUAGE = -std=c17 -D_GNU_SOURCE -pthread -ffp-contract=off -fno-math-errno \
	-Iinclude -Ibuild/generated $(LIBRARY_CFLAGS) $(CPPFLAGS)
TEST_LANGUAGE = $(LANGUAGE) -Itests
SANITIZE = -O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer
LIBS = -pthread -Wl,--as-needed $(LIBRARY_LIBS) -lcsv -lm $(LDLIBS)

find = $(sort $(shell find $1 -name '$2'))
SOURCES := $(call find,src,*.c)
LIBRARY_SOURCES := $(filter-out src/cli/main.c,$(SOURCES))
TEST_SOURCES := $(call find,tests,*.c)
HEADERS := $(call find,include tests,*.h)
SCRIPTS := .ci/run $(call find,contrib tests,*.sh) $(call find,contrib,*.bash)
PYTHON := $(call find,contrib,*.py)
MANUALS := $(wildcard man/*.[1-8])
GENERATED = build/generated/commands.inc build/generated/demo.inc build/generated/version.inc

# ONLY=journal narrows check, bench and fuzz to the programs whose path holds that word.
programs = $(foreach p,$(basename $(call find,tests,$1_*.c)),$(if $(findstring $(ONLY),$p)$(if $(ONLY),,all),$p))
TESTS := $(addprefix build/sanitized/,$(call programs,test))
BENCHES := $(addprefix build/plain/,$(call programs,bench))
FUZZERS := $(addprefix build/fuzzed/,$(call programs,fuzz))
SUPPORT := $(basename $(wildcard tests/support/*.c))

ifndef V
.SILENT:
endif
say = @printf '  %-6s %s\n' $1 $2

.PHONY: all help setup run check lint format bench fuzz reproduce install uninstall dist deb clean FORCE
.SECONDARY:
.DELETE_ON_ERROR:

all: build/shoal ## build build/shoal

help: ## list the targets
	sed -n 's/^\([a-z]*\):.*## \(.*\)/\1\t\2/p' GNUmakefile | expand -t 12

wants = $(filter $1,$(MAKECMDGOALS))
AFTER_SETUP = $(call wants,setup)

setup: ## install the Debian packages that the other targets on the command line need
	contrib/setup.sh $(BUILD_PACKAGES) $(if $(call wants,check bench lint),$(CHECK_PACKAGES)) \
		$(if $(call wants,lint),$(LINT_PACKAGES)) $(if $(call wants,fuzz),$(FUZZ_PACKAGES)) \
		$(if $(call wants,deb),dpkg-dev)

run: build/shoal ## open the console on the demo
	build/shoal run

clean: ## remove all that was built
	rm -rf build

# Generated sources

update = mkdir -p $(@D) && { $1; } >$@.new && { cmp -s $@.new $@ && rm $@.new || mv $@.new $@; }

build/generated/commands.inc: FORCE
	$(call update,echo '$(patsubst src/cli/commands/%.c,COMMAND(%),$(filter src/cli/commands/%,$(SOURCES)))')

build/generated/version.inc: FORCE
	$(call update,echo '"$(VERSION)"')

build/generated/demo.inc: etc/demo.cfg
	mkdir -p $(@D)
	od -An -v -tu1 $< | sed 's/[0-9][0-9]*/&,/g' >$@

# Three flavours of one library: plain, sanitized for the tests, and instrumented for libFuzzer.

define flavour
build/$1/%.o: %.c | $$(GENERATED) $$(AFTER_SETUP)
	$$(call say,CC,$$@)
	mkdir -p $$(@D)
	$2 $$(if $$(filter tests/%,$$<),$$(TEST_LANGUAGE) -Wall,$$(LANGUAGE) $$(WARNINGS)) -MMD -MP -c $$< -o $$@

build/$1/libshoal.a: $(LIBRARY_SOURCES:%.c=build/$1/%.o)
	rm -f $$@
	$$(AR) rcsT $$@ $$^

build/$1/libsupport.a: $(SUPPORT:%=build/$1/%.o)
	rm -f $$@
	$$(AR) rcsT $$@ $$^

-include $(patsubst %.c,build/$1/%.d,$(SOURCES) $(TEST_SOURCES))
endef

$(eval $(call flavour,plain,$$(CC) $$(CFLAGS)))
$(eval $(call flavour,sanitized,$$(CC) $$(SANITIZE)))
$(eval $(call flavour,fuzzed,$$(FUZZ_CC) $$(SANITIZE) -fsanitize=fuzzer-no-link))

build/shoal: build/plain/src/cli/main.o build/plain/libshoal.a
	$(call say,LINK,$@)
	$(CC) $(CFLAGS) $(LDFLAGS) $^ $(LIBS) -o $@

build/sanitized/shoal: build/sanitized/src/cli/main.o build/sanitized/libshoal.a
	$(call say,LINK,$@)
	$(CC) $(SANITIZE) $^ $(LIBS) -o $@

# Tests, benchmarks and fuzzers

$(TESTS): %: %.o build/sanitized/libsupport.a build/sanitized/libshoal.a
	$(CC) $(SANITIZE) $^ $(TEST_LIBS) $(LIBS) -o $@

$(BENCHES): %: %.o build/plain/libsupport.a build/plain/libshoal.a
	$(CC) $(CFLAGS) $(LDFLAGS) $^ $(TEST_LIBS) $(LIBS) -o $@

$(FUZZERS): %: %.o build/fuzzed/libsupport.a build/fuzzed/libshoal.a
	$(FUZZ_CC) $(SANITIZE) -fsanitize=fuzzer $^ $(TEST_LIBS) $(LIBS) -o $@

check: $(TESTS:=.run) ## run the tests under ASan and UBSan
$(TESTS:=.run): %.run: % build/sanitized/shoal build/shoal FORCE
	SHOAL=$(abspath build/sanitized/shoal) $<

bench: $(BENCHES) build/shoal ## measure the speed and memory targets
	status=0; for bench in $(BENCHES); do SHOAL=$(abspath build/shoal) $$bench || status=1; done; exit $$status

fuzz: $(FUZZERS:=.run) ## fuzz each parser for FUZZ_SECONDS
$(FUZZERS:=.run): %.run: % FORCE
	mkdir -p $<.corpus
	$< -max_total_time=$(FUZZ_SECONDS) -timeout=30 -print_final_stats=1 -artifact_prefix=$<. \
		$<.corpus $(wildcard tests/fuzz/corpus/$(patsubst fuzz_%,%,$(notdir $<)))

reproduce: build/shoal ## print the paper's Table 1 beside our results
	SHOAL=build/shoal contrib/reproduce.sh

# Linters. The stamps make a second run look only at what changed.

LINTED = $(SOURCES) $(TEST_SOURCES)

lint: $(LINTED:%=build/lint/%.ok) ## run the formatter's check, the linters and the strict compile
	clang-format --dry-run --Werror $(LINTED) $(HEADERS)
	shellcheck $(SCRIPTS)
	$(if $(MANUALS),mandoc -Tlint $(MANUALS))
	$(if $(PYTHON),mypy --strict --cache-dir build/lint/mypy $(PYTHON))

.PHONY: linters
linters: $(AFTER_SETUP)
	contrib/setup.sh $(BUILD_PACKAGES) $(CHECK_PACKAGES) $(LINT_PACKAGES)

build/lint/%.ok: % .clang-tidy | $(GENERATED) linters
	$(call say,LINT,$<)
	mkdir -p $(@D)
	$(CC) $(TEST_LANGUAGE) -MM -MP -MT $@ -MF $@.d $<
	$(if $(filter src/%,$<),$(CC) $(LANGUAGE) $(WARNINGS) -O2 -Werror -c $< -o /dev/null)
	clang-tidy --quiet $< -- $(TEST_LANGUAGE) >$@ 2>&1 || { cat $@; exit 1; }

-include $(LINTED:%=build/lint/%.ok.d)

format: ## lay out the C files
	clang-format -i $(LINTED) $(HEADERS)

include contrib/package.mk
