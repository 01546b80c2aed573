EAPI=8

inherit optfeature systemd

DESCRIPTION="Polkit authentication agent for Quickshell and Wayland compositors"
# The tarball of `npm pack` is built already, so the ebuild needs no network.
SRC_URI="${P}.tgz"
S="${WORKDIR}/package"

LICENSE="MIT Apache-2.0 BSD"
SLOT="0"
KEYWORDS="~amd64"
RESTRICT="fetch"

RDEPEND="
	>=net-libs/nodejs-20
	sys-auth/polkit
"

pkg_nofetch() {
	einfo "Run 'npm run build && npm pack' in a clone, and move ${P}.tgz to your DISTDIR."
}

src_install() {
	emake -C packaging install DESTDIR="${D}" PREFIX="${EPREFIX}/usr" \
		UNITDIR="$(systemd_get_userunitdir)" DOCDIR="${EPREFIX}/usr/share/doc/${PF}"
	docompress -x "/usr/share/doc/${PF}/examples"
}

pkg_postinst() {
	optfeature "the dialog" gui-apps/quickshell
	optfeature "avatars" sys-apps/accountsservice
	optfeature "speech without Orca" app-accessibility/speech-dispatcher
}
