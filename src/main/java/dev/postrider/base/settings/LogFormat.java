package dev.postrider.base.settings;

public enum LogFormat {
    TEXT,
    JSON
}
