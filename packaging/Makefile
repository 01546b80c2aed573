# Installs a built tree system-wide. Build it first, with `npm ci`.
NAME := quickshell-polkit-agent
PREFIX ?= /usr/local
UNITDIR ?= $(PREFIX)/lib/systemd/user
DOCDIR ?= $(PREFIX)/share/doc/$(NAME)
ZSHDIR ?= $(PREFIX)/share/zsh/site-functions
# The optional native addon. Set it empty for a package that runs on any architecture.
ADDON ?= $(wildcard ../node_modules/posix-socket/build/Release/addon.node)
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
deb = $(abspath $(OUT))/$(NAME)_$(version)_all

.PHONY: install uninstall deb

install: ../dist/$(NAME).cjs
	install -d "$(lib)" "$(DESTDIR)$(PREFIX)/bin" "$(units)" "$(doc)"
	install -Dm644 -t "$(lib)/dist" ../dist/*.cjs
	install -Dm644 -t "$(lib)/packaging/systemd" systemd/$(NAME).*
	cp -r ../quickshell "$(lib)"
	chmod 755 "$(lib)/dist/$(NAME).cjs"
	ln -sfn ../lib/$(NAME)/dist/$(NAME).cjs "$(bin)"
ifneq ($(ADDON),)
	cd .. && cp -r --parents node_modules/posix-socket/package.json node_modules/posix-socket/lib $(ADDON:../%=%) "$(lib)"
endif
	install -m644 -t "$(units)" systemd/$(NAME).*
	sed -i 's|@COMMAND@|"$(PREFIX)/bin/$(NAME)"|' "$(units)/$(NAME).service"
	install -Dm644 ../dist/$(NAME).1 "$(man)"
	install -Dm644 ../dist/completions/$(NAME).bash "$(bash)"
	install -Dm644 ../dist/completions/$(NAME).fish "$(fish)"
	install -Dm644 ../dist/completions/_$(NAME) "$(zsh)"
	cp -r ../README.md ../SECURITY.md ../LICENSE ../dist/THIRD-PARTY-LICENSES ../docs ../examples systemd/debug.conf "$(doc)"
	for example in minimal themed bar dms-launcher; do \
	  ln -sfn "$(PREFIX)/lib/$(NAME)/quickshell" "$(doc)/examples/$$example/polkit"; done
	chmod -R a+rX,go-w "$(lib)" "$(doc)"

uninstall:
	rm -rf "$(lib)" "$(doc)"
	rm -f "$(bin)" "$(units)/$(NAME).service" "$(units)/$(NAME).socket" "$(man)" "$(bash)" "$(fish)" "$(zsh)"

deb:
	rm -rf "$(deb)"
	$(MAKE) install DESTDIR="$(deb)" PREFIX=/usr ADDON= ZSHDIR=/usr/share/zsh/vendor-completions
	install -d "$(deb)/DEBIAN"
	sed 's/@VERSION@/$(version)/' debian/control > "$(deb)/DEBIAN/control"
	dpkg-deb --root-owner-group --build "$(deb)"
	rm -r "$(deb)"

../dist/$(NAME).cjs:
	$(error Nothing is built yet. Run "npm ci" first)
