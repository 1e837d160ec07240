package dev.postrider.base.settings;

/** Something in the database's URL that does not do what it seems to. Both are sentences, and quote no value. */
public record UrlWarning(String problem, String remedy) {
    static UrlWarning ignored(String what, String remedy) {
        return new UrlWarning("%s has %s, which is ignored.".formatted(Setting.DATABASE_URL.variable(), what), remedy);
    }

    static UrlWarning ignoredValue(String name, String form) {
        return ignored("an unusable " + name, "Give %s as %s, or remove it.".formatted(name, form));
    }
}
