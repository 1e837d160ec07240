package dev.postrider.base.settings;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * A parameter of a postgres:// URL that neither libpq nor the JDBC driver knows. Frameworks and providers add their own,
 * so it is ignored, unless it seems meant to protect the connection.
 */
record UnknownParameter(String name, String value) {
    private static final List<String> PROTECTIVE = List.of(
            "sslmode",
            "sslrootcert",
            "sslcert",
            "sslcertmode",
            "sslkey",
            "sslcrl",
            "sslcrldir",
            "ssl_min_protocol_version",
            "ssl_max_protocol_version",
            "requiressl",
            "require_auth",
            "channel_binding",
            "gssencmode");

    private static final int MOST_TYPOS = 2;

    /** As in {@code ?schema=a?sslmode=require}. */
    private static final Pattern SWALLOWED = Pattern.compile("(?i)[?;, ](ssl|" + String.join("|", PROTECTIVE) + ")=");

    private static final Map<String, String> INSTEAD = Map.of(
            "pgbouncer", "set " + Setting.DATABASE_POOLER.variable(),
            "connection_limit", "set " + Setting.DATABASE_POOL_SIZE.variable(),
            "applicationName", "give application_name",
            "useSSL", "give sslmode",
            "sslaccept", "give sslmode");

    /** @param afterPassword whether the parameters had one, which a raw ampersand would have cut in two */
    UrlWarning warningOrRefusal(boolean afterPassword) {
        Optional<String> meant = meant();
        if (meant.isPresent()) {
            throw looksLike(meant.get());
        }
        if (INSTEAD.containsKey(name)) {
            return UrlWarning.ignored("the parameter " + name, "Remove %s, and %s.".formatted(name, INSTEAD.get(name)));
        }
        // What is not plainly a parameter may be part of a password.
        if (afterPassword || value.isEmpty() || value.contains("@") || !name.matches("[A-Za-z_-]{1,40}")) {
            return UrlWarning.ignored("an unknown parameter", "Remove it, or percent-encode a ? or & in a value.");
        }
        return UrlWarning.ignored("the parameter " + name, "Correct or remove " + name + ".");
    }

    /** For any parameter, known or not, whose value has taken in a protective one behind a wrong separator. */
    static void refuseIfSwallowed(String name, String value) {
        Matcher swallowed = SWALLOWED.matcher(value);
        if (!name.equals("sslpassword") && swallowed.find()) {
            throw looksLike(swallowed.group(1).toLowerCase(Locale.ROOT));
        }
    }

    private static Malformed looksLike(String meant) {
        return new Malformed("has an unknown parameter that looks like %s; write it so, after ? or &, or remove it"
                .formatted(meant));
    }

    private Optional<String> meant() {
        String letters = letters(name).replace("tls", "ssl");
        if (letters.equals("ssl") || letters.contains("sslmode")) {
            return Optional.of("sslmode");
        }
        if (letters.matches("ssl(root)?ca(cert|file)?")) {
            return Optional.of("sslrootcert");
        }
        return PROTECTIVE.stream()
                .filter(known -> typos(letters, letters(known)) <= MOST_TYPOS)
                .min(Comparator.comparingInt(known -> typos(letters, letters(known))));
    }

    private static String letters(String text) {
        return text.toLowerCase(Locale.ROOT).replaceAll("[^a-z]", "");
    }

    /** The Levenshtein distance. */
    private static int typos(String given, String known) {
        int[] row = IntStream.rangeClosed(0, known.length()).toArray();
        for (int i = 0; i < given.length(); i++) {
            int[] next = new int[row.length];
            next[0] = i + 1;
            for (int j = 0; j < known.length(); j++) {
                int replacing = row[j] + (given.charAt(i) == known.charAt(j) ? 0 : 1);
                next[j + 1] = Math.min(replacing, Math.min(row[j + 1], next[j]) + 1);
            }
            row = next;
        }
        return row[known.length()];
    }
}
