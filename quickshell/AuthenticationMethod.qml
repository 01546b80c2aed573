import QtQml

// What PAM seems to be asking for, as in `AuthenticationMethod.FIDO`.
QtObject {
    enum Value {
        NONE,
        FIDO,
        PASSWORD,
        FINGERPRINT
    }
}
