# A stand-in for the socket helper of polkit 127: real PAM as root, and 127's lines and exit statuses.
# It can't wrap the helper of 126, which needs the caller's real uid beside root's effective one:
# NoNewPrivileges takes the latter away at exec.
import ctypes as c
import os
import pwd
import socket
import struct
import sys
import time

STYLES = {1: b"PAM_PROMPT_ECHO_OFF", 2: b"PAM_PROMPT_ECHO_ON", 3: b"PAM_ERROR_MSG", 4: b"PAM_TEXT_INFO"}
PAM_RUSER, PAM_CONV_ERR, MAX_ANSWER = 8, 19, 511
# The unit counts REFUSED as a success, so only BROKEN leaves it failed.
GRANTED, BROKEN, REFUSED = 0, 1, 2

libc, glib, systemd = (c.CDLL(name) for name in ("libc.so.6", "libglib-2.0.so.0", "libsystemd.so.0"))
pam = c.CDLL("libpam.so.0", c.RTLD_GLOBAL)
libc.calloc.restype = libc.strdup.restype = c.c_void_p
pam.pam_strerror.restype = glib.g_strescape.restype = c.c_char_p


class Message(c.Structure):
    _fields_ = [("style", c.c_int), ("text", c.c_char_p)]


class Response(c.Structure):
    _fields_ = [("text", c.c_void_p), ("code", c.c_int)]


def say(line, to=1):
    try:
        os.write(to, line + b"\n")
    except OSError:
        pass  # A hang-up does not stop PAM.


def hear(limit=-1):
    try:
        line = sys.stdin.buffer.readline(limit)
    except OSError:
        return None
    return line.removesuffix(b"\n") if line else None


@c.CFUNCTYPE(c.c_int, c.c_int, c.POINTER(c.POINTER(Message)), c.POINTER(c.c_void_p), c.c_void_p)
def converse(count, messages, result, _):
    memory = libc.calloc(count, c.sizeof(Response))
    for at in range(count):
        message = messages[at].contents
        style = STYLES.get(message.style)
        if not style:
            return PAM_CONV_ERR
        say(style + b" " + glib.g_strescape(message.text.removesuffix(b"\n"), None))
        if b"PROMPT" in style:
            answer = hear(MAX_ANSWER)
            if answer is None:
                return PAM_CONV_ERR
            c.cast(memory, c.POINTER(Response))[at].text = libc.strdup(answer)
    result[0] = memory
    return 0


def vouch(user, cookie):
    with socket.socket(fileno=os.dup(0)) as peer:
        _, caller, _ = struct.unpack("iII", peer.getsockopt(socket.SOL_SOCKET, socket.SO_PEERCRED, 12))
    bus, name = c.c_void_p(), b"org.freedesktop.PolicyKit1"
    method = (name, b"/org/freedesktop/PolicyKit1/Authority", name + b".Authority", b"AuthenticationAgentResponse2")
    identity = (b"unix-user", 1, b"uid", b"u", pwd.getpwnam(user.decode()).pw_uid)
    return (
        systemd.sd_bus_open_system(c.byref(bus)) >= 0
        and systemd.sd_bus_call_method(bus, *method, None, None, b"us(sa{sv})", caller, cookie, *identity) >= 0
    )


def authenticate():
    user, cookie = hear(), hear()
    if cookie is None:
        return BROKEN
    handle, conversation = c.c_void_p(), (c.c_void_p * 2)(c.cast(converse, c.c_void_p), None)
    steps = [
        (b"pam_start", BROKEN, lambda: pam.pam_start(b"polkit-1", user, conversation, c.byref(handle))),
        (b"pam_set_item", BROKEN, lambda: pam.pam_set_item(handle, PAM_RUSER, user)),
        (b"pam_authenticate", REFUSED, lambda: pam.pam_authenticate(handle, 0)),
        (b"pam_acct_mgmt", BROKEN, lambda: pam.pam_acct_mgmt(handle, 0)),
    ]
    for name, status, step in steps:
        if code := step():
            say(b"polkit-agent-helper-1: %s failed: %s" % (name, pam.pam_strerror(handle, code)), to=2)
            pam.pam_end(handle, code)
            return status
    pam.pam_end(handle, 0)
    if vouch(user, cookie):
        return GRANTED
    say(b"polkit-agent-helper-1: error response to PolicyKit daemon: the call failed", to=2)
    return BROKEN


# After release 127 the helper keeps these, for a module that sets the locale.
kept = {name: os.environ[name] for name in ("LANG", "LANGUAGE", "LC_MESSAGES") if name in os.environ}
os.environ.clear()
os.environ.update(kept)
os.environ["PATH"] = "/usr/sbin:/usr/bin:/sbin:/bin"
libc.setlocale(6, b"C")  # LC_ALL: Python sets a locale, and the real helper does not.
status = authenticate()
say(b"SUCCESS" if status == GRANTED else b"FAILURE")
time.sleep(0.1)  # The real one lingers as long.
os._exit(status)
