package dev.postrider.dispatch.status;

/** @param failingSeconds how long the oldest mail that the server has not taken has been tried */
public record MailBacklog(long waiting, long failingSeconds) {}
