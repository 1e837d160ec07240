package dev.postrider.cli.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.postrider.base.error.ApiException;
import dev.postrider.base.json.BodyCharsets;
import dev.postrider.base.json.ImportBody;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Reads a payload or a document from an argument, a file or standard input. */
final class BodyInput {
    static final String FROM = "The text itself, @FILE, or - for standard input, which is the default.";

    static final String CHARSET = "The encoding of a file that is not Unicode, such as windows-1252.";

    /** Room for the largest payload in UTF-32. */
    private static final int MOST_BYTES = 5 << 20;

    private BodyInput() {}

    static byte[] read(String source) {
        if (!source.equals("-") && !source.startsWith("@")) {
            return source.getBytes(UTF_8);
        }
        String file = source.equals("-") ? null : source.substring(1);
        byte[] bytes = read(file, "payload", MOST_BYTES + 1);
        if (bytes.length > MOST_BYTES) {
            throw new CommandFailure(
                    Exit.USAGE, "The payload in " + nameOf(file) + " is too large; the limit is 1 MiB.");
        }
        return bytes;
    }

    /** From a file, or with - from standard input. Gives UTF-8. */
    static byte[] readDocument(String source, @Nullable Charset charset) {
        String file = source.equals("-") ? null : source;
        // Room for the largest in UTF-16, with its byte-order mark.
        int most = 2 * ImportBody.MOST_DOCUMENT_BYTES + 2;
        byte[] bytes = read(file, "document", most + 1);
        String subject = "The document in " + nameOf(file);
        CommandFailure tooLarge = new CommandFailure(Exit.USAGE, subject + " is too large; the limit is 16 MiB.");
        try {
            bytes = bytes.length > most
                    ? bytes
                    : BodyCharsets.toUtf8(bytes, charset == null ? null : "charset=" + charset.name());
        } catch (ApiException e) {
            throw e.status() == 413
                    ? tooLarge
                    : new CommandFailure(
                            Exit.USAGE,
                            subject + " is not valid " + requireNonNullElse(charset, UTF_8)
                                    + " text. Name its encoding with --charset, such as windows-1252.");
        }
        if (bytes.length > ImportBody.MOST_DOCUMENT_BYTES) {
            throw tooLarge;
        }
        return bytes;
    }

    /** Without a file, from standard input. */
    @SuppressWarnings("SystemConsoleNull") // Java 22 to 24 always have a console, which costs only a needless hint.
    private static byte[] read(@Nullable String file, String what, int mostBytes) {
        if (file == null && System.console() != null) {
            System.err.println("Reading the " + what + " from standard input; end it with Ctrl-D.");
        }
        try (InputStream in = file == null ? System.in : Files.newInputStream(Path.of(file))) {
            return in.readNBytes(mostBytes);
        } catch (NoSuchFileException e) {
            throw new CommandFailure(Exit.USAGE, "There is no file " + file + ".");
        } catch (IOException | InvalidPathException e) {
            throw new CommandFailure(Exit.USAGE, "Cannot read " + nameOf(file) + ": " + e);
        }
    }

    private static String nameOf(@Nullable String file) {
        return requireNonNullElse(file, "standard input");
    }
}
