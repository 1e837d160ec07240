package dev.postrider.base.paging;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.List;
import java.util.function.Function;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

@Schema(description = "One page of a list.")
public record Page<T>(
        @Schema(required = true, description = "The rows of this page.")
        List<T> data,

        @Schema(
                required = true,
                nullable = true,
                description = "Pass it as `iterator` to get the next page. Null on an empty page.")
        @Nullable
        String iterator,

        @Schema(description = "Pass it as `iterator` to get the page before. Absent on an empty page.")
        @JsonInclude(JsonInclude.Include.NON_NULL)
        @Nullable
        String prevIterator,

        @Schema(required = true, description = "Whether nothing more lies in the direction travelled.")
        boolean done) {

    public <R> Page<R> map(Function<T, R> mapper) {
        return with(data.stream().map(mapper).toList());
    }

    public <R> Page<R> with(List<R> rows) {
        return new Page<>(rows, iterator, prevIterator, done);
    }
}
