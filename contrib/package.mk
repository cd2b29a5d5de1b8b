# Installing and packaging. The GNUmakefile includes this.

INSTALL = install
docdir = $(datadir)/doc/shoal
unitdir = $(prefix)/lib/systemd/user

# Each entry is SOURCE:DESTINATION, so that install and uninstall cannot disagree.
EXAMPLES := $(call find,etc,*.cfg) $(filter-out etc/%.cfg,$(wildcard etc/*))
RECIPES := $(filter-out contrib/completion/% contrib/debian/% contrib/systemd/% contrib/package.mk \
	contrib/setup.sh %.pyc,$(sort $(shell find contrib -type f)))
INSTALLED = build/shoal:$(bindir)/shoal \
	README.md:$(docdir)/README.md \
	contrib/completion/shoal.bash:$(datadir)/bash-completion/completions/shoal \
	contrib/completion/_shoal:$(datadir)/zsh/site-functions/_shoal \
	contrib/systemd/shoal@.service:$(unitdir)/shoal@.service \
	$(foreach page,$(MANUALS),$(page):$(mandir)/man$(subst .,,$(suffix $(page)))/$(notdir $(page))) \
	$(foreach file,$(EXAMPLES) $(RECIPES),$(file):$(datadir)/shoal/$(file))

install: build/shoal ## install under $(DESTDIR)$(prefix)
	$(call say,INSTALL,"$(DESTDIR)$(prefix)")
	set -e; for pair in $(INSTALLED); do \
		source=$${pair%%:*}; mode=644; [ ! -x "$$source" ] || mode=755; \
		$(INSTALL) -D -m $$mode "$$source" "$(DESTDIR)$${pair#*:}"; \
	done
	sed -i 's|/usr/bin/shoal|$(bindir)/shoal|' "$(DESTDIR)$(unitdir)/shoal@.service"

uninstall: ## remove what install put there
	for pair in $(INSTALLED); do rm -f "$(DESTDIR)$${pair#*:}"; done
	for folder in "$(DESTDIR)$(datadir)/shoal" "$(DESTDIR)$(docdir)"; do \
		[ ! -d "$$folder" ] || find "$$folder" -type d -empty -delete; \
	done

DIST = shoal-$(VERSION)
DIST_FILES = GNUmakefile README.md src include etc man tests contrib .ci .clang-format .clang-tidy \
	.gitattributes .gitignore

dist: ## pack the sources as build/shoal-VERSION.tar.gz
	$(call say,TAR,build/$(DIST).tar.gz)
	mkdir -p build
	tar --sort=name --owner=0 --group=0 --numeric-owner --exclude=__pycache__ \
		--transform 's,^,$(DIST)/,S' -czf build/$(DIST).tar.gz $(DIST_FILES)

deb: build/shoal ## build a Debian package in build/
	rm -rf build/deb
	$(MAKE) --no-print-directory install prefix=/usr DESTDIR=build/deb
	contrib/debian/build.sh build/deb $(VERSION) build
