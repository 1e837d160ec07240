package dev.postrider.portal.page;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.postrider.base.json.AnswerStream;
import io.quarkus.qute.TemplateInstance;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.MultivaluedMap;
import jakarta.ws.rs.ext.Provider;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.lang.annotation.Annotation;
import java.lang.reflect.Type;
import org.jboss.resteasy.reactive.server.spi.ResteasyReactiveResourceInfo;
import org.jboss.resteasy.reactive.server.spi.ServerMessageBodyWriter;
import org.jboss.resteasy.reactive.server.spi.ServerRequestContext;

/**
 * A page that is written out piece by piece. Every page route returns one and not its template, which Quarkus would
 * render to a string: escaping can make text six times as long, and the string is copied several times over.
 */
public record Rendered(TemplateInstance template) {
    @Provider
    @Produces(Html.TYPE)
    public static final class BodyWriter implements ServerMessageBodyWriter<Rendered> {
        @Override
        public boolean isWriteable(
                Class<?> type, Type genericType, ResteasyReactiveResourceInfo target, MediaType mediaType) {
            return type == Rendered.class;
        }

        @Override
        public boolean isWriteable(Class<?> type, Type genericType, Annotation[] annotations, MediaType mediaType) {
            return type == Rendered.class;
        }

        @Override
        public void writeResponse(Rendered page, Type genericType, ServerRequestContext context) {
            AnswerStream answer = new AnswerStream(context.serverResponse());
            page.writeTo(answer);
            answer.end();
        }

        @Override
        public void writeTo(
                Rendered page,
                Class<?> type,
                Type genericType,
                Annotation[] annotations,
                MediaType mediaType,
                MultivaluedMap<String, Object> headers,
                OutputStream body) {
            page.writeTo(body);
        }
    }

    private void writeTo(OutputStream body) {
        PrintWriter text = new PrintWriter(body, false, UTF_8);
        template.consume(text::write).toCompletableFuture().join();
        text.flush();
    }
}
