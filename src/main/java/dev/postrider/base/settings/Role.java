package dev.postrider.base.settings;

/** A duty of a node: serving the API, or delivering. */
public enum Role {
    API,
    WORKER
}
