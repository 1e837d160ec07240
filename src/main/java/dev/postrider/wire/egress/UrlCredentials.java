package dev.postrider.wire.egress;

import java.util.Base64;

/** The {@code user:password} of a URL, still percent-encoded. */
record UrlCredentials(String written) {
    byte[] user() {
        return PercentEncoding.decode(written.split(":", 2)[0]);
    }

    byte[] password() {
        int colon = written.indexOf(':');
        return PercentEncoding.decode(colon < 0 ? "" : written.substring(colon + 1));
    }

    /** The value of an Authorization header. */
    String basic() {
        String pair = written.indexOf(':') < 0 ? written + ':' : written;
        return "Basic " + Base64.getEncoder().encodeToString(PercentEncoding.decode(pair));
    }

    @Override
    public String toString() {
        return "***";
    }
}
