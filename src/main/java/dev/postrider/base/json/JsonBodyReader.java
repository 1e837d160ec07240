package dev.postrider.base.json;

import io.quarkus.vertx.http.runtime.CurrentVertxRequest;
import jakarta.annotation.Priority;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.MultivaluedMap;
import jakarta.ws.rs.ext.MessageBodyReader;
import jakarta.ws.rs.ext.Provider;
import java.io.InputStream;
import java.lang.annotation.Annotation;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;

/** Gives a resource method its body, parsed and checked. */
@Provider
@Consumes(MediaType.APPLICATION_JSON)
@Priority(1)
public final class JsonBodyReader implements MessageBodyReader<Object> {
    /** The key in the routing context of the body, which the gate has read and brought to UTF-8. */
    public static final String BODY = "postrider.body";

    /** The key of the type that an import declared. Its body is still as it came, being too much for an event loop. */
    public static final String UNCONVERTED_TYPE = "postrider.unconverted-type";

    private final Bodies bodies;
    private final CurrentVertxRequest request;

    JsonBodyReader(Bodies bodies, CurrentVertxRequest request) {
        this.bodies = bodies;
        this.request = request;
    }

    @Override
    public boolean isReadable(Class<?> type, Type genericType, Annotation[] annotations, MediaType mediaType) {
        return true;
    }

    @Override
    public Object readFrom(
            Class<Object> type,
            Type genericType,
            Annotation[] annotations,
            MediaType mediaType,
            MultivaluedMap<String, String> headers,
            InputStream unused) {
        byte[] body = request.getCurrent().get(BODY);
        String declared = request.getCurrent().get(UNCONVERTED_TYPE);
        if (declared != null) {
            body = BodyCharsets.toUtf8(body, declared);
            request.getCurrent().put(BODY, body);
        }
        if (genericType instanceof ParameterizedType patch && patch.getRawType().equals(Patch.class)) {
            return new Patch<>(body, bodies, (Class<?>) patch.getActualTypeArguments()[0]);
        }
        return bodies.read(body, type);
    }
}
