package dev.postrider.upgrade.data;

import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.base.json.Json;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DifferencesTest {
    private static final String RECORDED = "{'data': [{'id': 1, 'uid': null}, {'id': 2}]}";

    @Test
    void aNewFieldIsNoDifference() {
        assertThat(with("{'data': [{'id': 1, 'uid': null, 'new': 1}, {'id': 2}], 'done': true}"))
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {'data': [{'id': 1}, {'id': 2}]}                         | /data/0/uid is missing, and was null
            {'data': [{'id': 1, 'uid': null}, {'id': 3}]}            | /data/1/id was 2, and is now 3
            {'data': [{'id': 1, 'uid': null}, {'id': '2'}]}          | /data/1/id was 2, and is now "2"
            {'data': [{'id': 1, 'uid': null}, null]}                 | /data/1 was {"id":2}, and is now null
            {'data': [{'id': 1, 'uid': null}]}                       | /data had 2 rows, and now has 1
            {'data': [{'id': 1, 'uid': null}, {'id': 2}, {'id': 2}]} | /data had 2 rows, and now has 3
            {'data': [{'id': 2}, {'id': 1, 'uid': null}]}            | /data/0/id was 1, and is now 2
            """)
    void anyOtherChangeIsNamed(String now, String difference) {
        assertThat(with(now)).contains(difference);
    }

    private static List<String> with(String now) {
        return Differences.between(Json.tree(RECORDED.replace('\'', '"')), Json.tree(now.replace('\'', '"')));
    }
}
