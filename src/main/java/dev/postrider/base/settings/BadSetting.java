package dev.postrider.base.settings;

/** Names a setting and what is wrong with it. Never quotes the value: a secret can land in any variable. */
public final class BadSetting extends StartupRefusal {
    private static final long serialVersionUID = 1;

    public BadSetting(Setting setting, String fault) {
        super(setting.variable() + " " + fault);
    }
}
