import QtQml

// The states of a request, as in `AuthenticationState.MAX_RETRIES_EXCEEDED`.
QtObject {
    enum Value {
        IDLE,
        INITIATED,
        WAITING_FOR_PASSWORD,
        AUTHENTICATING,
        AUTHENTICATION_FAILED,
        MAX_RETRIES_EXCEEDED,
        COMPLETED,
        CANCELLED,
        ERROR,
        WAITING_FOR_CONFIRMATION
    }
}
