#!/usr/bin/perl
# A stand-in for the socket helper of polkit 127, around the real helper of 126.
# The agent has only its socket, and so can't signal it.
use strict;
use Socket;

my ($user, $char) = ("", "");
$user .= $char while sysread(STDIN, $char, 1) && $char ne "\n";
my (undef, $uid) = unpack("iII", getsockopt(STDIN, SOL_SOCKET, SO_PEERCRED));
$< = $uid;
exec "/usr/lib/polkit-1/polkit-agent-helper-1", $user;
