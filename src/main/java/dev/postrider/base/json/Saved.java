package dev.postrider.base.json;

import java.util.function.Function;
import org.jboss.resteasy.reactive.RestResponse;

/** What a create-or-update gave, and which of the two it was. */
public record Saved<T>(T value, boolean created) {
    public <R> RestResponse<R> toResponse(Function<T, R> shape) {
        return RestResponse.status(created ? RestResponse.Status.CREATED : RestResponse.Status.OK, shape.apply(value));
    }
}
