package dev.postrider.base.crypto;

import dev.postrider.base.settings.Settings;

/** The keys in the settings, for a command that runs without Quarkus. */
public final class HeldKeys {
    private HeldKeys() {}

    public static Vault of(Settings settings) {
        return new Vault(settings);
    }
}
