package dev.postrider.portal.page;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import dev.postrider.base.error.ApiException;
import dev.postrider.base.error.ErrorBody;
import dev.postrider.base.json.Bodies;
import dev.postrider.base.json.Json;
import dev.postrider.base.json.Patch;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Builds the API's own request body from a form, so that the API's rules and messages apply. A blank field is null. */
public final class FormBody {
    private final ObjectNode body = Json.MAPPER.createObjectNode();
    private final Form form;
    private final Bodies bodies;

    FormBody(Form form, Bodies bodies) {
        this.form = form;
        this.bodies = bodies;
    }

    public FormBody text(String... names) {
        return each(names, form::text);
    }

    public FormBody prose(String... names) {
        return each(names, form::prose);
    }

    /** Not trimmed, so that an error's place is the one in the editor. */
    public FormBody code(String... names) {
        return each(names, name -> form.has(name) ? form.exact(name) : null);
    }

    /** What is no number stays text, for the reader to complain of. */
    public FormBody number(String... names) {
        return each(names, name -> {
            String text = form.text(name);
            return text != null && text.matches("-?\\d{1,18}") ? (Object) Long.valueOf(text) : text;
        });
    }

    public FormBody flag(String... names) {
        return each(names, form::has);
    }

    /** A choice of true, false or blank. Anything else stays text, for the reader to complain of. */
    public FormBody truth(String... names) {
        return each(names, name -> {
            String text = form.text(name);
            return text != null && text.matches("true|false") ? (Object) Boolean.valueOf(text) : text;
        });
    }

    public FormBody list(String... names) {
        return each(names, name -> form.list(name).isEmpty() ? null : form.list(name));
    }

    public FormBody json(String name) {
        String text = form.text(name);
        try {
            return set(name, text == null ? null : new RawValue(Bodies.minified(text.getBytes(UTF_8))));
        } catch (ApiException e) {
            throw ApiException.invalidField(
                    name, ((ErrorBody.Invalid) e.body()).detail().get(0).msg());
        }
    }

    public FormBody set(String name, @Nullable Object value) {
        body.putPOJO(name, value);
        return this;
    }

    public <T> T as(Class<T> type) {
        return bodies.read(Json.bytes(body), type);
    }

    /** Like a PATCH: what the form does not have stays as it is. */
    public <T> UnaryOperator<T> over(Class<T> type) {
        return new Patch<>(Json.bytes(body), bodies, type)::applyTo;
    }

    private FormBody each(String[] names, Function<String, @Nullable Object> value) {
        for (String name : names) {
            set(name, value.apply(name));
        }
        return this;
    }
}
