package dev.postrider.base.json;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.BeanProperty;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.KeyDeserializer;
import com.fasterxml.jackson.databind.deser.ContextualDeserializer;
import com.fasterxml.jackson.databind.deser.ContextualKeyDeserializer;
import com.fasterxml.jackson.databind.module.SimpleModule;
import dev.postrider.base.text.PastedUrl;
import dev.postrider.base.text.Unseen;
import java.io.IOException;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Reads text that PostgreSQL can store, {@link Pasted} fields, and timestamps as people write them. */
final class InputModule extends SimpleModule {
    private static final long serialVersionUID = 1L;

    InputModule() {
        addDeserializer(String.class, new Texts(null));
        addKeyDeserializer(String.class, new Keys(null));
        addDeserializer(Instant.class, new JsonDeserializer<>() {
            @Override
            public Instant deserialize(JsonParser parser, DeserializationContext context) throws IOException {
                return Timestamps.parse(text(parser, context));
            }
        });
    }

    private static final class Texts extends JsonDeserializer<String> implements ContextualDeserializer {
        private final @Nullable Pasted pasted;

        Texts(@Nullable Pasted pasted) {
            this.pasted = pasted;
        }

        @Override
        public JsonDeserializer<?> createContextual(DeserializationContext context, @Nullable BeanProperty field) {
            return new Texts(field == null ? null : field.getAnnotation(Pasted.class));
        }

        @Override
        public String deserialize(JsonParser parser, DeserializationContext context) throws IOException {
            return cleaned(storable(text(parser, context)), pasted, context);
        }
    }

    private static final class Keys extends KeyDeserializer implements ContextualKeyDeserializer {
        private final @Nullable Pasted pasted;

        Keys(@Nullable Pasted pasted) {
            this.pasted = pasted;
        }

        @Override
        public KeyDeserializer createContextual(DeserializationContext context, @Nullable BeanProperty field) {
            return new Keys(field == null ? null : field.getAnnotation(Pasted.class));
        }

        @Override
        public String deserializeKey(String key, DeserializationContext context) {
            return cleaned(storable(key), pasted, context);
        }
    }

    private static String cleaned(String text, @Nullable Pasted pasted, DeserializationContext context) {
        // Only a request has a source.
        if (pasted == null || context.getAttribute(RawJson.SOURCE) == null) {
            return text;
        }
        return pasted.url() ? PastedUrl.clean(text) : Unseen.refuse(Unseen.trim(text));
    }

    private static String text(JsonParser parser, DeserializationContext context) throws IOException {
        return parser.hasToken(JsonToken.VALUE_STRING)
                ? parser.getText()
                : (String) context.handleUnexpectedToken(String.class, parser);
    }

    private static String storable(String text) {
        for (int i = 0; i < text.length(); ) {
            int character = text.codePointAt(i);
            if (character == 0) {
                throw new IllegalArgumentException("must not contain the NUL character");
            }
            if (character >= Character.MIN_SURROGATE && character <= Character.MAX_SURROGATE) {
                throw new IllegalArgumentException("must not contain half of a surrogate pair");
            }
            i += Character.charCount(character);
        }
        return text;
    }
}
