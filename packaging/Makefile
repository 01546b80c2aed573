# Installs a built tree system-wide, or makes a .deb of it. Build it first, with `npm run build`.
NAME := quickshell-polkit-agent
PREFIX ?= /usr/local
UNITDIR ?= $(PREFIX)/lib/systemd/user
DOCDIR ?= $(PREFIX)/share/doc/$(NAME)
ZSHDIR ?= $(PREFIX)/share/zsh/site-functions
# The optional native addon. Set it empty for a package that runs on any architecture.
ADDON ?= $(wildcard ../node_modules/posix-socket/build/Release/addon.node)
# The service starts the program with NODE. If that is gone or too old, with-node.sh finds another.
NODE ?= /usr/bin/node
COMMAND ?= /bin/sh "$(PREFIX)/lib/$(NAME)/dist/with-node.sh" "$(NODE)" "$(PREFIX)/bin/$(NAME)"
OUT ?= ../out

lib = $(DESTDIR)$(PREFIX)/lib/$(NAME)
bin = $(DESTDIR)$(PREFIX)/bin/$(NAME)
share = $(DESTDIR)$(PREFIX)/share
units = $(DESTDIR)$(UNITDIR)
doc = $(DESTDIR)$(DOCDIR)
man = $(share)/man/man1/$(NAME).1
bash = $(share)/bash-completion/completions/$(NAME)
fish = $(share)/fish/vendor_completions.d/$(NAME).fish
zsh = $(DESTDIR)$(ZSHDIR)/_$(NAME)
version = $(shell node -p 'require("../package.json").version')

.PHONY: install uninstall deb

install: ../dist/$(NAME).cjs
	install -d "$(lib)" "$(DESTDIR)$(PREFIX)/bin" "$(units)" "$(doc)"
	install -Dm644 -t "$(lib)/dist" ../dist/*.cjs ../dist/with-node.sh
	install -Dm644 -t "$(lib)/packaging/systemd" systemd/$(NAME).*
	cp -r ../quickshell ../plugins "$(lib)"
	chmod 755 "$(lib)/dist/$(NAME).cjs"
	ln -sfn ../lib/$(NAME)/dist/$(NAME).cjs "$(bin)"
ifneq ($(ADDON),)
	cd .. && cp -r --parents node_modules/posix-socket/package.json node_modules/posix-socket/lib $(ADDON:../%=%) "$(lib)"
endif
	install -m644 -t "$(units)" systemd/$(NAME).*
	sed -i 's|@COMMAND@|$(COMMAND)|' "$(units)/$(NAME).service"
	install -Dm644 ../dist/$(NAME).1 "$(man)"
	install -Dm644 ../dist/completions/$(NAME).bash "$(bash)"
	install -Dm644 ../dist/completions/$(NAME).fish "$(fish)"
	install -Dm644 ../dist/completions/_$(NAME) "$(zsh)"
	cp -r ../README.md ../CHANGELOG.md ../SECURITY.md ../LICENSE ../dist/THIRD-PARTY-LICENSES ../docs ../examples systemd/debug.conf "$(doc)"
# `--help` follows this link to say where the manual is.
	ln -sfnr "$(doc)/docs" "$(lib)/docs"
# The examples' and plugins' links to the QML are made anew: npm's tarball has none, and a clone's point into the clone.
	for qml in "$(doc)"/examples/*/*.qml "$(lib)"/plugins/*/*.qml; do \
	  rm -f "$${qml%/*}/polkit" && ln -sr "$(lib)/quickshell" "$${qml%/*}/polkit" || exit; done
	chmod -R a+rX,go-w "$(lib)" "$(doc)"

uninstall:
	rm -rf "$(lib)" "$(doc)"
	rm -f "$(bin)" "$(units)/$(NAME).service" "$(units)/$(NAME).socket" "$(man)" "$(bash)" "$(fish)" "$(zsh)"

# The package is put together in a temporary folder, and written to $(OUT).
deb: ../dist/$(NAME).cjs
	set -e; umask 022; mkdir -p "$(OUT)"; out=$$(realpath "$(OUT)"); \
	work=$$(mktemp -d); trap 'rm -rf "$$work"' EXIT; root=$$work/root; \
	$(MAKE) install DESTDIR="$$root" PREFIX=/usr ADDON= ZSHDIR=/usr/share/zsh/vendor-completions; \
	gzip -9n "$$root/usr/share/man/man1/$(NAME).1"; \
	cat ../LICENSE ../dist/THIRD-PARTY-LICENSES > "$$root/usr/share/doc/$(NAME)/copyright"; \
	mkdir "$$root/DEBIAN"; \
	sed "s/@VERSION@/$(version)/; s/@SIZE@/$$(du -sk "$$root" | cut -f1)/" debian/control > "$$root/DEBIAN/control"; \
	dpkg-deb --root-owner-group --build "$$root" "$$out"

../dist/$(NAME).cjs:
	$(error Nothing is built yet. Run "npm run build" first)
