package dev.postrider.base.text;

import java.net.IDN;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** The plain form of a mail address, which means the same in a header, an SMTP command and a page. */
public final class MailAddress {
    public static final int MOST_LENGTH = 254;

    private static final int MOST_LOCAL_LENGTH = 64;

    /** Without % and !, by which some servers route mail on to another address. */
    private static final String ATOM = "[A-Za-z0-9#$&'*+/=?^_`{|}~-]+";

    private static final String LABEL = "[a-z0-9](?:[a-z0-9-]{0,61}[a-z0-9])?";
    private static final Pattern LOCAL = Pattern.compile(ATOM + "(?:\\." + ATOM + ")*");
    private static final Pattern DOMAIN = Pattern.compile("(?:" + LABEL + "\\.)+(?![0-9]+$)" + LABEL);

    /** The JDK follows IDNA 2003, which turns a name with one of these into another owner's name. */
    private static final Pattern TWO_SPELLINGS = Pattern.compile("[\\u00df\\u1e9e\\u03c2\\u200c\\u200d]");

    private MailAddress() {}

    /** The address with its domain in lower-case ASCII, or empty if the text is anything but one address. */
    public static Optional<String> parse(String text) {
        int at = text.indexOf('@');
        if (at < 0 || at > MOST_LOCAL_LENGTH || text.length() > MOST_LENGTH) {
            return Optional.empty();
        }
        String local = text.substring(0, at);
        // Readers would decode what begins with =? as another text.
        if (!LOCAL.matcher(local).matches() || local.contains("=?")) {
            return Optional.empty();
        }
        return ascii(text.substring(at + 1))
                .filter(domain -> DOMAIN.matcher(domain).matches())
                .map(domain -> local + "@" + domain)
                .filter(address -> address.length() <= MOST_LENGTH);
    }

    private static Optional<String> ascii(String domain) {
        try {
            return TWO_SPELLINGS.matcher(domain).find()
                    ? Optional.empty()
                    : Optional.of(IDN.toASCII(domain).toLowerCase(Locale.ROOT));
        } catch (IllegalArgumentException e) {
            return Optional.empty();
        }
    }
}
