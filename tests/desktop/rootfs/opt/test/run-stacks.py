"""Runs each service of the JSON on stdin through libpam, and prints whether it passed and what it said."""
import ctypes as c, json, os, sys, tempfile

pam = c.CDLL("libpam.so.0")


class Message(c.Structure):
    _fields_ = [("style", c.c_int), ("text", c.c_char_p)]


Converse = c.CFUNCTYPE(c.c_int, c.c_int, c.POINTER(c.POINTER(Message)), c.c_void_p, c.c_void_p)


class Conversation(c.Structure):
    _fields_ = [("converse", Converse), ("data", c.c_void_p)]


def run(files, folder):
    for name, text in files.items():
        with open(os.path.join(folder, name), "w") as file:
            file.write(text.replace("FOLDER", folder))
    said = []
    conversation = Conversation(Converse(lambda _, messages, *__: said.append(messages[0][0].text.decode()) or 0))
    handle = c.c_void_p()
    assert pam.pam_start_confdir(b"polkit-1", b"root", c.byref(conversation), folder.encode(), c.byref(handle)) == 0
    status = pam.pam_authenticate(handle, 0)
    pam.pam_end(handle, status)
    return {"granted": status == 0, "said": "".join(said)}


with tempfile.TemporaryDirectory() as folder:
    print(json.dumps([run(files, folder) for files in json.load(sys.stdin)]))
