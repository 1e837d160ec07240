package dev.postrider.cli.client;

import dev.postrider.base.text.PastedUrl;
import dev.postrider.base.text.Unseen;
import java.net.URI;
import java.nio.charset.Charset;
import java.util.function.Function;
import picocli.CommandLine;
import picocli.CommandLine.IParameterExceptionHandler;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Trims every argument of what a command that was copied from a page brings along. A file's name stays as it is. */
public final class PastedArguments {
    /** For an argument in which anything may be meant, such as a payload. */
    static final class Verbatim implements ITypeConverter<String> {
        @Override
        public String convert(String text) {
            return text;
        }
    }

    private PastedArguments() {}

    public static void install(CommandLine commands) {
        IParameterExceptionHandler usual = commands.getParameterExceptionHandler();
        // An empty argument can mean "none", so a blank one must not become that.
        commands.registerConverter(String.class, text -> Unseen.trim(text).isEmpty() ? text : Unseen.trim(text))
                .registerConverter(long.class, trimmed(Long::valueOf))
                .registerConverter(Charset.class, trimmed(PastedArguments::charset))
                .registerConverter(URI.class, trimmed(text -> URI.create(PastedUrl.clean(text))))
                .setParameterExceptionHandler((failure, arguments) -> {
                    String hint = Unseen.hint(String.valueOf(failure.getMessage()));
                    if (!hint.isEmpty()) {
                        failure.getCommandLine().getErr().println("Type the command again" + hint + ".");
                    }
                    return usual.handleParseException(failure, arguments);
                });
    }

    private static <T> ITypeConverter<T> trimmed(Function<String, T> parser) {
        return text -> {
            try {
                return parser.apply(Unseen.trim(text));
            } catch (NumberFormatException e) {
                throw new TypeConversionException("'" + text + "' is not a whole number");
            } catch (IllegalArgumentException e) {
                throw new TypeConversionException(e.getMessage());
            }
        };
    }

    private static Charset charset(String name) {
        try {
            return Charset.forName(name);
        } catch (IllegalArgumentException e) {
            throw new TypeConversionException("'" + name + "' is not a known encoding");
        }
    }
}
