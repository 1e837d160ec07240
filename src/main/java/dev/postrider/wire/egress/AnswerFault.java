package dev.postrider.wire.egress;

/** Why what a receiver sent cannot be taken as an answer. */
enum AnswerFault {
    /** It begins as a TLS record does. */
    TLS,
    NO_STATUS_LINE,
    NUL_IN_HEADER,
    CONTENT_LENGTH,
    CHUNK,
    HEAD_TOO_LARGE
}
