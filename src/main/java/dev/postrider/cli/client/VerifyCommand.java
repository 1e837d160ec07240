package dev.postrider.cli.client;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.postrider.base.error.ApiException;
import dev.postrider.base.json.BodyCharsets;
import dev.postrider.base.text.Unseen;
import dev.postrider.wire.signing.Signatures;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "verify", description = "Check a webhook's signature. It needs no server.")
public final class VerifyCommand implements Runnable {
    private record Verdict(
            boolean valid, long ageSeconds, @Nullable String hint) {}

    private record Damage(String what, UnaryOperator<byte[]> undo) {}

    /** What saving a body to a file commonly does to it. Each is undone on top of those before it. */
    private static final List<Damage> DAMAGES = List.of(
            new Damage("it was saved as UTF-16 or with a byte-order mark", VerifyCommand::asUtf8),
            new Damage("its line ends were changed to CRLF", body -> replace(body, "\r\n", "\n")),
            new Damage("a line break or space was added at its end", body -> replace(body, "(?<!\\s)\\s++\\z", "")));

    @Mixin
    Output output;

    @Option(
            names = "--secret",
            paramLabel = "KEY",
            description = "The endpoint's whsec_ secret or whpk_ public key. By default POSTRIDER_WEBHOOK_SECRET.")
    @Nullable
    String secret;

    @Option(names = "--id", required = true, paramLabel = "ID", description = "The header webhook-id.")
    String id;

    @Option(
            names = "--timestamp",
            required = true,
            paramLabel = "SECONDS",
            description = "The header webhook-timestamp. Its age is reported, not judged.")
    long timestamp;

    @Option(
            names = "--signature",
            required = true,
            paramLabel = "HEADER",
            description = "The header webhook-signature.")
    String signature;

    @Parameters(
            arity = "0..1",
            defaultValue = "-",
            paramLabel = "BODY",
            converter = PastedArguments.Verbatim.class,
            description = "The exact bytes that arrived. " + BodyInput.FROM)
    String source;

    @Override
    public void run() {
        String key = secret != null ? secret : System.getenv("POSTRIDER_WEBHOOK_SECRET");
        if (key == null) {
            throw new CommandFailure(
                    Exit.USAGE, "Give the endpoint's secret with --secret or POSTRIDER_WEBHOOK_SECRET.");
        }
        byte[] body = BodyInput.read(source);
        boolean valid = matches(key, body);
        Verdict verdict =
                new Verdict(valid, Instant.now().getEpochSecond() - timestamp, valid ? null : hint(key, body));
        output.result(
                verdict, () -> output.line(valid ? "Valid, signed " + verdict.ageSeconds() + " s ago." : "Not valid."));
        if (!valid) {
            throw new CommandFailure(Exit.FAILED, "The signature does not match. " + verdict.hint());
        }
    }

    private boolean matches(String key, byte[] body) {
        try {
            return Signatures.verify(Unseen.drop(key), Unseen.drop(id), timestamp, body, Unseen.drop(signature));
        } catch (IllegalArgumentException badKey) {
            throw new CommandFailure(Exit.USAGE, "The secret is malformed. " + badKey.getMessage() + ".");
        }
    }

    private String hint(String key, byte[] body) {
        List<String> found = new ArrayList<>();
        byte[] mended = body;
        for (Damage damage : DAMAGES) {
            byte[] undone = damage.undo().apply(mended);
            if (!Arrays.equals(undone, mended)) {
                found.add(damage.what());
                if (matches(key, undone)) {
                    return "It matches the body as it was before " + String.join(", and ", found) + ".";
                }
            }
            mended = undone;
        }
        return signature.contains(",")
                ? "Check the secret, and that the body is the exact bytes that arrived, not JSON that was parsed and written again."
                : "Give the whole header, which begins with v1, or v1a,.";
    }

    private static byte[] asUtf8(byte[] body) {
        try {
            return BodyCharsets.toUtf8(body, null);
        } catch (ApiException notText) {
            return body;
        }
    }

    private static byte[] replace(byte[] body, String pattern, String replacement) {
        return new String(body, ISO_8859_1).replaceAll(pattern, replacement).getBytes(ISO_8859_1);
    }
}
