package dev.postrider.base.json;

import jakarta.annotation.Priority;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.MultivaluedMap;
import jakarta.ws.rs.ext.Provider;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.lang.annotation.Annotation;
import java.lang.reflect.Type;
import org.jboss.resteasy.reactive.server.spi.ServerMessageBodyWriter;
import org.jboss.resteasy.reactive.server.spi.ServerRequestContext;

/** Writes an answer without waiting for its client. Quarkus's own writer keeps its thread until the client has read all. */
@Provider
@Produces(MediaType.APPLICATION_JSON)
@Priority(1)
public final class JsonBodyWriter extends ServerMessageBodyWriter.AllWriteableMessageBodyWriter {
    @Override
    public void writeResponse(Object answer, Type genericType, ServerRequestContext context) {
        AnswerStream body = new AnswerStream(context.serverResponse());
        try {
            write(answer, body);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        body.end();
    }

    @Override
    public void writeTo(
            Object answer,
            Class<?> type,
            Type genericType,
            Annotation[] annotations,
            MediaType mediaType,
            MultivaluedMap<String, Object> headers,
            OutputStream body)
            throws IOException {
        write(answer, body);
    }

    private static void write(Object answer, OutputStream body) throws IOException {
        if (answer instanceof byte[] written) {
            body.write(written);
        } else {
            Json.MAPPER.writeValue(body, answer);
        }
    }
}
