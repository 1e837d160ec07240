package dev.postrider.base.json;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.BeanDescription;
import com.fasterxml.jackson.databind.BeanProperty;
import com.fasterxml.jackson.databind.DeserializationConfig;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.deser.BeanDeserializerBuilder;
import com.fasterxml.jackson.databind.deser.BeanDeserializerModifier;
import com.fasterxml.jackson.databind.deser.std.DelegatingDeserializer;
import com.fasterxml.jackson.databind.deser.std.JsonNodeDeserializer;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.type.CollectionType;
import com.fasterxml.jackson.databind.type.MapType;
import jakarta.validation.constraints.Size;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Gives every list, map and tree in a request a limit that holds while it is read. What we stored has none. */
final class CountingModule extends SimpleModule {
    private static final long serialVersionUID = 1L;

    /** For a field that names no limit of its own. */
    private static final int MOST_ENTRIES = 1000;

    private static final int MOST_TREE_VALUES = 5000;

    /** A list that is only a little too long is left to the validator, which reports the other problems with it. */
    private static final int ALWAYS_READ = 100;

    CountingModule() {
        List.of(JsonNode.class, ObjectNode.class, ArrayNode.class).forEach(this::limitTrees);
        setDeserializerModifier(new BeanDeserializerModifier() {
            private static final long serialVersionUID = 1L;

            @Override
            public BeanDeserializerBuilder updateBuilder(
                    DeserializationConfig config, BeanDescription type, BeanDeserializerBuilder builder) {
                // Otherwise a record's unknown fields are copied into a buffer before they are ignored.
                builder.setIgnoreUnknownProperties(true);
                return builder;
            }

            @Override
            public JsonDeserializer<?> modifyCollectionDeserializer(
                    DeserializationConfig config,
                    CollectionType type,
                    BeanDescription bean,
                    JsonDeserializer<?> plain) {
                return new Limited(plain, null);
            }

            @Override
            public JsonDeserializer<?> modifyMapDeserializer(
                    DeserializationConfig config, MapType type, BeanDescription bean, JsonDeserializer<?> plain) {
                return new Limited(plain, null);
            }
        });
    }

    @SuppressWarnings("unchecked")
    private void limitTrees(Class<?> type) {
        addDeserializer((Class<Object>) type, new Limited(JsonNodeDeserializer.getDeserializer(type), null));
    }

    private static final class Limited extends DelegatingDeserializer {
        private static final long serialVersionUID = 1L;

        private final boolean isTree;
        private final boolean marked;
        private final int most;
        private final String complaint;

        Limited(JsonDeserializer<?> plain, @Nullable BeanProperty field) {
            super(plain);
            Counted counted = field == null ? null : field.getAnnotation(Counted.class);
            Size size = field == null ? null : field.getAnnotation(Size.class);
            isTree = JsonNode.class.isAssignableFrom(plain.handledType());
            marked = counted != null;
            if (size == null || size.max() == Integer.MAX_VALUE || isTree) {
                most = counted != null ? counted.upTo() : isTree ? MOST_TREE_VALUES : MOST_ENTRIES;
                complaint = "must have at most " + most + " entries";
            } else {
                most = Math.max(size.max(), ALWAYS_READ);
                complaint = size.message().startsWith("{")
                        ? "size must be between " + size.min() + " and " + size.max()
                        : size.message();
            }
        }

        @Override
        public JsonDeserializer<?> createContextual(DeserializationContext context, @Nullable BeanProperty field)
                throws JsonMappingException {
            JavaType type = context.getContextualType();
            return new Limited(context.handleSecondaryContextualization(_delegatee, field, type), field);
        }

        @Override
        protected JsonDeserializer<?> newDelegatingInstance(JsonDeserializer<?> plain) {
            return new Limited(plain, null);
        }

        @Override
        public Object deserialize(JsonParser parser, DeserializationContext context) throws IOException {
            if (isTree) {
                boolean fits = handledType() == JsonNode.class
                        || parser.hasToken(
                                handledType() == ObjectNode.class ? JsonToken.START_OBJECT : JsonToken.START_ARRAY);
                // A marked tree may be large also when it was stored.
                return fits && (marked || parser instanceof CountingParser)
                        ? CompactTree.read(parser, most)
                        : super.deserialize(parser, context);
            }
            if (!(parser instanceof CountingParser counting)) {
                return super.deserialize(parser, context);
            }
            CountingParser.Limit outer =
                    counting.replaceLimit(new CountingParser.Limit(parser.getParsingContext(), most, complaint));
            Object value = super.deserialize(parser, context);
            counting.replaceLimit(outer);
            return value;
        }
    }
}
