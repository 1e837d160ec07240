package dev.postrider.base.settings;

public enum LogLevel {
    ERROR,
    WARN,
    INFO,
    DEBUG
}
