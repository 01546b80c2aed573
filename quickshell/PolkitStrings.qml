import QtQml
import Quickshell
import Quickshell.Io
import "parts/language.js" as Language
import "parts/text.js" as Outside

// Every word that the dialog and the indicator say themselves, in the user's language. Override any.
// The comment above a text is its translator's context.
QtObject {
    id: root

    // The window's title. The card shows it only if you change it.
    property string title: tr("Authentication required")
    // %1 is the program that asks for permission.
    property string askedBy: tr("Asked by %1")
    // %1 is the program that asks for permission, %2 the one that started it.
    property string askedByFrom: tr("Asked by %1, launched from %2")
    // Stands for %1 in "Asked by %1".
    property string unknownProgram: tr("an unknown program")
    // One short line. %1 is the desktop application that the request seems to come from, such as GParted.
    property string fromApp: tr("From %1")
    // A small tag after an application's name, which any program could claim. Keep it very short.
    property string notVerified: tr("not verified")
    // The name of the box that shows the command line.
    property string command: tr("Command")
    // Under a command that is longer than its box.
    property string scrollForMore: tr("Scroll to see the whole command")
    // Under a command that is longer than its box: how much of it is out of sight. Keep it short.
    property string moreLines: trn("%1 more line", "%1 more lines")
    // The same for a very long command, and spoken by a screen reader. Keep it short.
    property string moreCharacters: trn("%1 more character", "%1 more characters")
    // Above a command. %1 is the path of the folder that it will run in.
    property string inFolder: tr("In the folder %1")
    // Under a command. %1 is why the program says that it needs this, which may be untrue.
    property string reason: tr("The program’s own reason: “%1”")
    // Beside a command that was cut off.
    property string commandTruncated: tr("This command is too long to show in full.")
    // A check box under "For up to 5 minutes…": the permission is to serve this one request. Keep it short.
    property string forget: tr("Don’t remember this")
    // Spoken by a screen reader once "Don’t remember this" is ticked.
    property string forgetting: tr("It will be taken back at once.")
    // Under the name of the user whose password is wanted. Keep it short.
    property string adminPassword: tr("An administrator’s password, not yours")
    // %1 is a program whose last three requests were dismissed.
    property string keepsAsking: tr("%1 keeps asking.")
    // A link beside "%1 keeps asking.": that program's requests are then turned down unseen.
    property string mute: tr("Mute for 5 minutes")

    // A link that unfolds more facts about the request.
    property string details: tr("Details")
    // A term in the details, before the id of what polkit is asked to allow.
    property string action: tr("Action")
    // A term in the details, before a description of the action.
    property string description: tr("Purpose")
    // A term in the details, before the project or company that defined the action.
    property string vendor: tr("Vendor")
    // A term in the details, before a desktop application's name.
    property string app: tr("App")
    // %1 is an application's name, %2 its id. The name is no proof of who asks.
    property string appClaim: tr("%1 (%2). Any program can claim this name.")
    // A term in the details, before the id of the running program that asks.
    property string process: tr("Process")
    // %1 is a process id. The process chose its name and command line itself, so they may be false.
    property string processClaim: tr("%1. Its name and command are its own claim.")
    // A term in the details, before the path of the program file that is really running.
    property string executable: tr("Executable")
    // In place of that path, where the system withholds it.
    property string executableHidden: tr("Not readable: the process runs with other rights.")
    // A term in the details, before the program that started the one that asks.
    property string launcher: tr("Launched from")
    // %1 is a program, %2 its process id.
    property string launcherProcess: tr("%1, process %2")
    // A term in the details, before the system's own wording of the request. polkit is a name.
    property string originalMessage: tr("polkit says")
    // A term in the details, before the technical cause of a failure.
    property string technicalDetails: tr("Error")

    // A link that lists the other users whose password would do.
    property string switchUser: tr("Switch user")
    // In the empty field, until the system asks its question.
    property string starting: tr("Starting…")
    // In the empty field, while the password is checked.
    property string checking: tr("Checking…")
    // A noun: the name of the field while no question is open.
    property string answer: tr("Answer")
    // The button with an eye in the password field.
    property string reveal: tr("Show what is typed")
    // The same button, while the password can be read.
    property string conceal: tr("Hide what is typed")
    // A warning under the password field.
    property string capsLock: tr("Caps Lock is on")
    // By the password field. %1 is a layout's name, such as "English (US)".
    property string keyboardLayout: tr("Keyboard layout: %1")
    // The name of the box that shows the login system's notices.
    property string notices: tr("Messages from the system")
    // The question above Allow and Deny, when the system would grant the request with no password.
    property string confirm: tr("No password was needed. Allow this?")
    // Above the password field, while a fingerprint reader or a security key waits too.
    property string orPassword: tr("Or type your password")
    // A button that starts the fingerprint reader.
    property string useReader: tr("Use fingerprint")
    // The same button, where the system counts that as a failed login.
    property string useReaderCounted: tr("Use fingerprint (counts as a failed login)")
    // A button. The key is a hardware token such as a YubiKey.
    property string useKey: tr("Use security key")
    // A verb: the button that begins the authentication.
    property string start: tr("Start")
    // The request ended while the user typed, and the rest of the password is dropped.
    property string keysIgnored: tr("The request has ended. Keys are ignored until you stop typing.")
    // The program that asked has stopped waiting for the password. Escape is a key.
    property string gaveUp: tr("The program gave up waiting. Keys are ignored; Escape closes this.")
    // The dialog appeared while the user was typing elsewhere, so the text was not sent as a password.
    property string fragment: tr("This may be only part of what you typed. Type it again, or press Enter to send it.")
    // An Enter was not acted on, because it may have been pressed to wake the screen.
    property string unseen: tr("The screen may have been off. Read the request, then press Enter again.")
    // The password is typed, and its Enter came too early.
    property string enterAgain: tr("Not sent yet. Press Enter to send it.")
    // A launcher or a menu is open over the dialog.
    property string displaced: tr("Another window has the keyboard. Close it, or click here.")
    // A launcher is open over the dialog, and what was typed for it came here. %1 is the button "Use a password manager".
    property string overlaid: tr("Not sent: another window covers this one. To type there, choose “%1”.").arg(release)
    // Follows an error, before the last try.
    property string lastAttempt: tr("1 attempt left.")
    // Follows an error: how many tries remain.
    property string attemptsLeft: trn("%1 attempt left.", "%1 attempts left.")
    // Above a new request. %1 is a whole sentence: the error.
    property string previousFailed: tr("The previous request failed: %1")
    // An error after a very long text was typed or pasted as the password. %1 is always 510.
    property string answerTooLong: tr("An answer can be at most %1 bytes.")
    // An error after several lines were pasted as the password.
    property string answerNotOneLine: tr("An answer must be one line of text, so that was not sent.")
    // An error: a click or an answer came at the wrong moment, and changed nothing.
    property string refused: tr("That did not go through. Please try again.")

    // A verb: the main button, which sends the password.
    property string submit: tr("Authenticate")
    // The button that turns the request down.
    property string cancel: tr("Cancel")
    // The button that grants the request, often administrator's rights. It must not be mistaken for Deny.
    property string allow: tr("Allow")
    // The button that refuses the request. It must not be mistaken for Allow.
    property string deny: tr("Deny")
    // A verb: the button that closes the dialog after an error.
    property string close: tr("Close")
    // How many other requests are in the queue.
    property string moreWaiting: trn("%1 more waiting", "%1 more waiting")
    // A link that turns down every request in the queue.
    property string dismissAll: tr("Dismiss all")
    // A link that frees the keyboard, so that the password can be fetched from another program. Keep it short.
    property string release: tr("Use a password manager")
    // Shown after "Use a password manager". The request is still open.
    property string released: tr("The keyboard is free for other windows.")
    // The button that gives the keyboard back to the dialog.
    property string resume: tr("Back to the request")
    // In a small window of its own, which leads back to the dialog. Enter is the key.
    property string resumeHere: tr("Press Enter here when you have the password.")

    // Spoken by a screen reader. %1 is the button's text.
    property string spokenButton: tr("%1, button")
    // Spoken by a screen reader, for a field that hides what is typed. %1 is its label.
    property string spokenHiddenField: tr("%1, password field")
    // Spoken by a screen reader, for a field that shows what is typed. %1 is its label.
    property string spokenField: tr("%1, text field")
    // Spoken by a screen reader: the keys that work in the dialog.
    property string spokenKeys: tr("Tab moves between the controls, and Escape cancels.")
    // Spoken by a screen reader after "Allow this?". Enter and Escape are keys.
    property string spokenConfirm: tr("Press Enter to allow, or Escape to deny.")
    // Spoken, and printed in the terminal. %1 is the user whose password is wanted.
    property string identity: tr("Authenticating as %1.")
    // Spoken, and printed in the terminal: the request was granted.
    property string authorized: tr("Authorized.")
    // Spoken, and printed in the terminal: the request was refused or cancelled.
    property string notAuthorized: tr("Not authorized.")

    // In a status bar: how many requests have no answer yet. Keep it short.
    property string requestsWaiting: trn("%1 waiting", "%1 waiting")
    // A button in a status bar that takes back a permission. %1 describes the permission.
    property string revoke: tr("Revoke: %1")

    // Replaces the agent's default messages, by the `code` of the error: { wrong_answer: "No." }
    property var errors: ({})
    // The default messages. A test keeps them the same as the agent's.
    readonly property var defaultErrors: ({
            wrong_answer: tr("Wrong password. Please try again."),
            wrong_code: tr("Wrong one-time code. Please try again."),
            wrong_password_or_code: tr("The password or the one-time code was wrong. Please try again."),
            wrong_pin: tr("Wrong PIN. Please try again."),
            answer_refused: tr("That answer was not accepted. Please try again."),
            home_failed: tr("Your home area could not be unlocked."),
            sandboxed: tr("A login module is blocked, so no answer can work. Run “quickshell-polkit-agent doctor” to mend it."),
            key_failed: tr("The security key was not accepted."),
            fingerprint_failed: tr("The fingerprint was not recognised."),
            attempts_used: tr("Too many wrong attempts."),
            device_attempts_used: tr("Too many failed attempts."),
            pam_refused: tr("The system refused to authenticate this account."),
            account_refused: tr("This account may not be used right now."),
            helper_failed: tr("Authentication is not working. Run “quickshell-polkit-agent doctor” to see why."),
            still_kept: tr("It could not be taken back. Run “quickshell-polkit-agent revoke”."),
            old_kernel: tr("polkit’s helper needs Linux 6.5 or later. Run “quickshell-polkit-agent doctor” to mend it."),
            general: tr("Authentication failed because of an error.")
        })

    // The catalogue in use, such as "pt_BR", or "en".
    readonly property string language: catalogue.name
    // Whether the layout is mirrored.
    property bool rightToLeft: catalogue.rightToLeft

    property var catalogue: Language.ENGLISH
    // It blocks, like the QML beside it, so that no frame is drawn in English first.
    readonly property Component catalogueFile: FileView {
        blockLoading: true
        printErrors: false
    }

    function errorText(error: var): string {
        return error ? errors[error.code] ?? defaultErrors[error.code] ?? error.message : "";
    }

    // One of the texts above with a number for its %1, in the plural form that the number takes.
    function counted(text: string, count: int): string {
        return Outside.fill(Language.inflect(catalogue, text, count), count);
    }

    // A prompt or a notice of PAM's, for display: each stock line is translated, and any other is left as it came.
    function pamText(text: var): string {
        return (text ?? "").split("\n").map(line => Language.reword(catalogue, line)).join("\n");
    }

    function tr(english: string): string {
        return catalogue.texts[english] ?? english;
    }

    // The last plural form, from which `counted` finds the others.
    function trn(one: string, many: string): string {
        return catalogue.plurals[one]?.slice(-1)[0] ?? many;
    }

    Component.onCompleted: {
        for (const name of Language.wantedLanguages(variable => Quickshell.env(variable))) {
            const path = Outside.pathOf(Qt.resolvedUrl(`languages/${name}.json`));
            const file = catalogueFile.createObject(root, {
                path
            }) as FileView;
            const found = Language.parse(file.text());
            file.destroy();
            if (found) {
                catalogue = found;
                return;
            }
        }
    }
}
