Name:           quickshell-polkit-agent
Version:        0.1.0
Release:        1%{?dist}
Summary:        Polkit authentication agent for Quickshell and Wayland compositors
License:        MIT AND Apache-2.0 AND BSD-3-Clause
# The tarball of `npm pack` is built already, so this needs no network.
Source0:        %{name}-%{version}.tgz
BuildArch:      noarch

BuildRequires:  make
Requires:       nodejs(engine) >= 20
Requires:       /usr/bin/node
Requires:       polkit
Recommends:     quickshell
Recommends:     qt6-qtsvg
Suggests:       accountsservice
Suggests:       speech-dispatcher-utils
Provides:       PolicyKit-authentication-agent

%description
Shows polkit's requests in a Quickshell dialog or a terminal, and follows any
PAM stack. Each user turns it on with:
systemctl --user enable --now quickshell-polkit-agent

%prep
%setup -q -n package

%build

%install
make -C packaging install DESTDIR="%{buildroot}" PREFIX=%{_prefix} ADDON=

%files
%license LICENSE dist/THIRD-PARTY-LICENSES
%doc %{_datadir}/doc/%{name}
%{_bindir}/%{name}
%{_prefix}/lib/%{name}
%{_prefix}/lib/systemd/user/%{name}.service
%{_prefix}/lib/systemd/user/%{name}.socket
%{_mandir}/man1/%{name}.1*
%{_datadir}/bash-completion/completions/%{name}
%{_datadir}/fish/vendor_completions.d/%{name}.fish
%{_datadir}/zsh/site-functions/_%{name}
