package dev.postrider.wire.egress;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.io.ByteArrayInputStream;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Turns PEM as people have it into the plain form that {@link Pem} reads. That is done before it is stored, so that
 * nodes of an older release can read it too.
 */
public final class PastedPem {
    /** As in a JSON string or an .env file, also where it was escaped twice. */
    private static final Pattern ESCAPE = Pattern.compile("\\\\++(?:u(\\p{XDigit}{4})|(/)|[nrt\\s])?");

    /** Word processors turn runs of hyphens into dashes. A single one within a word is part of a name, as in BACK-END CA-1. */
    private static final Pattern BOUNDARY =
            Pattern.compile("(?:-{2,5}|(?<!\\p{Alnum})-) ?(BEGIN|END) ++([A-Z0-9 ]{1,40}+)-{1,5}");

    /** A variable's name, before the base64 of three hyphens. */
    private static final Pattern ASSIGNMENT = Pattern.compile("^[^=:]{1,200}+[=:][\\s\"']*+(?=LS0t)");

    private record Block(String label, String base64) {
        String written() {
            return "-----BEGIN %s-----\n%s-----END %s-----\n"
                    .formatted(label, base64.replaceAll(".{1,64}", "$0\n"), label);
        }
    }

    private PastedPem() {}

    /**
     * Gives the text itself if it needs no change, or cannot be mended.
     *
     * @throws IllegalArgumentException for a certificate that is marked as not to be trusted
     */
    public static String plain(String text) {
        return text.length() > Pem.MAX_LENGTH ? text : plainAtAnyLength(text);
    }

    static String plainAtAnyLength(String text) {
        List<Block> pasted = blocksOf(unescaped(text));
        List<Block> plain = (pasted.isEmpty() ? blocksOf(unescaped(decoded(text))) : pasted)
                .stream().flatMap(block -> converted(block).stream()).toList();
        return plain.isEmpty() || isWrittenAs(plain, text)
                ? text
                : plain.stream().map(Block::written).collect(joining());
    }

    private static boolean isWrittenAs(List<Block> blocks, String text) {
        try {
            return new Pem("text", text, text.length())
                    .blocks().stream()
                            .map(block ->
                                    new Block(block.label(), block.content().replaceAll("\\s", "")))
                            .toList()
                            .equals(blocks);
        } catch (IllegalArgumentException unreadable) {
            return false;
        }
    }

    /** PEM and base64 are ASCII, so whatever else is in them was added on the way. */
    public static String unescaped(String text) {
        return ESCAPE.matcher(text)
                .replaceAll(escape -> Matcher.quoteReplacement(
                        escape.group(1) != null
                                ? Character.toString(HexFormat.fromHexDigits(escape.group(1)))
                                : escape.group(2) != null ? "/" : "\n"))
                .replaceAll("[\\p{Pd}\\u2212]", "-")
                .replaceAll("\\p{Z}", " ")
                .replaceAll("[^\\s!-~]", "");
    }

    /** The base64 of a whole file, as in a Kubernetes secret. */
    private static String decoded(String text) {
        try {
            return new String(
                    Base64.getMimeDecoder()
                            .decode(ASSIGNMENT.matcher(unescaped(text)).replaceFirst("")),
                    UTF_8);
        } catch (IllegalArgumentException notBase64) {
            return "";
        }
    }

    /** None if one of them is cut short, so that no part of a chain is lost silently. */
    private static List<Block> blocksOf(String text) {
        List<Block> blocks = new ArrayList<>();
        Matcher boundary = BOUNDARY.matcher(text);
        while (boundary.find()) {
            String label = boundary.group(2).strip();
            int start = boundary.end();
            if (!boundary.group(1).equals("BEGIN")
                    || !boundary.find()
                    || !boundary.group(1).equals("END")
                    || !boundary.group(2).strip().equals(label)) {
                return List.of();
            }
            // Quoted mail and joined string literals put these between the lines.
            blocks.add(new Block(label, text.substring(start, boundary.start()).replaceAll("[\\s>\"']", "")));
        }
        return blocks;
    }

    private static List<Block> converted(Block block) {
        if (!List.of("X509 CERTIFICATE", "TRUSTED CERTIFICATE", "PKCS7", "CMS").contains(block.label())) {
            return List.of(block);
        }
        List<Block> certificates = new ArrayList<>();
        byte[] trust;
        try {
            ByteArrayInputStream der =
                    new ByteArrayInputStream(Base64.getDecoder().decode(block.base64()));
            CertificateFactory factory = CertificateFactory.getInstance("X.509");
            boolean single = block.label().endsWith("CERTIFICATE");
            for (Certificate each :
                    single ? List.of(factory.generateCertificate(der)) : factory.generateCertificates(der)) {
                certificates.add(new Block("CERTIFICATE", Base64.getEncoder().encodeToString(each.getEncoded())));
            }
            trust = der.readAllBytes();
        } catch (CertificateException | RuntimeException | StackOverflowError unreadable) {
            return List.of(new Block("CERTIFICATE", block.base64()));
        }
        if (rejectsAUse(trust)) {
            throw new IllegalArgumentException("has a TRUSTED CERTIFICATE that is marked as rejected for some use;"
                    + " if it is to be trusted, write it out with: openssl x509 -in FILE");
        }
        return certificates;
    }

    /** OpenSSL appends a sequence that begins with the trusted uses, if any, and then the rejected ones as [0]. */
    private static boolean rejectsAUse(byte[] trust) {
        int at = contentAt(trust, 0);
        if (at < trust.length && trust[at] == 0x30) {
            int content = contentAt(trust, at);
            int length = 0;
            for (int i = content == at + 2 ? at + 1 : at + 2; i < Math.min(content, trust.length); i++) {
                length = (length << 8 | Byte.toUnsignedInt(trust[i])) & 0xFFFFF;
            }
            at = content + length;
        }
        return at < trust.length && trust[at] == (byte) 0xA0;
    }

    /** Past the tag and the length of a DER value. */
    private static int contentAt(byte[] der, int value) {
        return value + 2 + (value + 1 < der.length && der[value + 1] < 0 ? der[value + 1] & 0x7F : 0);
    }
}
