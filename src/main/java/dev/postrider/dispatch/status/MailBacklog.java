package dev.postrider.dispatch.status;

/** How many addresses have mail waiting, and how long the oldest mail that the server has not taken has been tried. */
public record MailBacklog(long waiting, long failingSeconds) {}
