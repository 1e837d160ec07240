package dev.postrider.bridge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.postrider.bridge.config.ConfigMistake;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Reading a file opens no connection. */
class BridgeConfigTest {
    private static final Map<String, String> VARIABLES = Map.of(
            "POSTRIDER_URL", "http://127.0.0.1:1",
            "POSTRIDER_API_KEY", "key",
            "KAFKA_PASSWORD", "s3cret",
            "RABBITMQ_PASSWORD", "s3cret",
            "AWS_ACCESS_KEY_ID", "id",
            "AWS_SECRET_ACCESS_KEY", "s3cret",
            "AWKWARD", "a: #b \"c\" $1 ${D}\n");

    private static final String FILE = """
            senders:
              - name: orders
                input:
                  type: kafka
                  kafka_bootstrap_brokers: 127.0.0.1:1
                  kafka_group_id: hooks
                  kafka_topic: orders
              - name: jobs
                input:
                  type: rabbitmq
                  uri: amqp://user:s3cret@127.0.0.1:1/
                  queue_name: jobs
              - name: cloud
                input:
                  type: sqs
                  queue_dsn: http://127.0.0.1:1/1/cloud
                  region: eu-west-1
                transformation: |
                  function handler(input) {
                    return input;
                  }
            """;

    private static final List<String> MEANING = List.of(
            "orders: Kafka topic orders at 127.0.0.1:1 over PLAINTEXT, as group hooks (stops at a refusal), up to 500 at a time, to http://127.0.0.1:1",
            "jobs: RabbitMQ queue jobs of vhost / at 127.0.0.1:1 (stops at a refusal), up to 500 at a time, to http://127.0.0.1:1",
            "cloud: SQS queue http://127.0.0.1:1/1/cloud in eu-west-1, with the environment's key (stops at a refusal), through a script, up to 500 at a time, to http://127.0.0.1:1");

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void aFileFromWindowsMeansTheSame(String encoding, @TempDir Path folder) throws IOException {
        Path file = Files.writeString(
                folder.resolve("bridge.yaml"), "\uFEFF" + FILE.replace("\n", "\r\n"), Charset.forName(encoding));

        assertThat(BridgeConfig.read(file, VARIABLES::get).senders())
                .map(SenderConfig::describe)
                .isEqualTo(MEANING);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            kafka_topic: orders | kafka_topik: orders          | 7: kafka_topik is not a key of input; is kafka_topic meant?
            kafka_topic: orders | topic: orders                | 7: topic is not a key of input; is kafka_topic meant?
            kafka_topic: orders | # none                       | 3: input needs kafka_topic
            kafka_topic: orders | kafka_topic:                 | 7: kafka_topic is empty
            kafka_topic: orders | kafka_topic: [a, b]          | 7: kafka_topic must be a single value
            kafka_topic: orders | kafka_topic: ${UNSET}        | 7: kafka_topic needs the variable UNSET, which is not set
            kafka_topic: orders | kafka_topic: ${A B}          | 7: kafka_topic has a ${ that is neither
            kafka_topic: orders | kafka_topic: “orders”        | 7: kafka_topic stands in typographic quotes
            kafka_topic: orders | kafka_topic: !s3cret         | 7: kafka_topic has a YAML tag
            kafka_topic: orders | kafka_group_id: again        | 7: kafka_group_id is given twice
            kafka_topic: orders | kafka_topic: a: s3cret       | 7: this is not valid YAML
            kafka_topic: orders | kafka_topic: *s3cret         | 7: this is not valid YAML
            : 127.0.0.1:1       | : kafka                      | 5: kafka_bootstrap_brokers must be hosts with ports
            : 127.0.0.1:1       | : kafka:99999                | 5: kafka_bootstrap_brokers must be hosts with ports
            type: kafka         | type: redis                  | 4: type must be one of kafka, rabbitmq, sqs
            type: kafka         | type: kafka~  kafka_sasl_password: s3cret | 5: kafka_sasl_password needs kafka_security_protocol
            type: kafka         | type: kafka~  tls: {ca_file: a} | 5: tls needs kafka_security_protocol
            type: kafka         | type: kafka~  kafka_properties: {enable.auto.commit: true} | 5: enable.auto.commit is set by the bridge
            type: kafka         | type: kafka~  kafka_properties: {session.timeout.ms: soon} | 5: session.timeout.ms has a value that
            type: kafka         | type: kafka~  kafka_properties: {session.timeout: 1} | 5: session.timeout is not a setting
            type: kafka         | type: kafka~  kafka_security_protocol: ssl~  tls: {ca_file: none} | 6: ca_file must name a file that can be read
            type: kafka         | type: kafka~  kafka_security_protocol: ssl~  tls: {ca_file: bridge.yaml} | 6: ca_file must name a file of certificates
            name: jobs          | name: orders                 | 8: name is that of an earlier sender
            name: jobs          | name: jobs~batch_size: 0     | 9: batch_size must be a whole number from 1 to 1000
            name: jobs          | name: jobs~deadLetter: {}    | 9: deadLetter is not a key of a sender; is dead_letter meant?
            name: jobs          | name: jobs~dead_letter: dead | 9: dead_letter must have lines of the form key: value
            name: jobs          | name: jobs~dead_letter: {queue_name: jobs} | 9: queue_name must not be the queue that is read
            name: jobs          | name: jobs~output: {token: ${A}} | put quotes around ${NAME}
            name: jobs          | name: jobs~output: {token: s3cret key} | 9: token must be printable ASCII
            name: jobs          | name: jobs~output: {options: {server_url: host}} | 9: server_url must be like
            s3cret@             | s3cret@x@                    | 11: uri must be like amqps://
            s3cret@             | 12/s3cret@                   | 11: uri must be like amqps://
            s3cret@             | s3cret:x@                    | 11: uri must be like amqps://
            s3cret@             | 12?s3cret@                   | ? as %3F
            s3cret@             | s3cret?x@                    | ? as %3F
            type: kafka         | type: kafka~  kafka_properties: {sasl.jaas.config: 'a.B required password="x"s3cret";'} | 5: sasl.jaas.config is not one JAAS entry
            type: kafka         | type: kafka~  kafka_properties: {ssl.key.password: x,s3cret} | 5: within { }, each key needs a value
            kafka_topic: orders | kafka_topic: "\\Us3cret12"    | 7: this is not valid YAML
            kafka_topic: orders | kafka_topic: "\\UFFFFFFFF"    | 7: this is not valid YAML
            kafka_topic: orders | kafka_topic: "\\U00110000"    | 7: this is not valid YAML
            kafka_topic: orders | kafka_topic: !s3cret!x       | 7: this is not valid YAML
            kafka_topic: orders | kafka_topic: !!s3cret        | 7: this is not valid YAML
            region: eu-west-1   | # none                       | 14: input needs region, or the variable AWS_REGION
            return input;       | return input +;              | 20: transformation fails: SyntaxError
            function handler    | function main                | 18: transformation fails: the script must define a function named handler
            type: kafka         | type:\u00a0kafka             | 4: YAML needs plain spaces around a key (it has the unseen character U+00A0
            name: jobs          | name: jobs~dead_letter:~\u00a0 queue_name:\u00a0a | 10: YAML needs plain spaces around a key
            name: jobs          | name: jobs~dead_letter:~  queue_name:\u00a0a | 10: dead_letter must have lines of the form key: value (it has the unseen character U+00A0
            senders:            | receivers:                   | 1: receivers are not supported
            """)
    void aMistakeIsNamedByItsLineAndShowsNoSecret(String right, String wrong, String complaint) {
        String file = FILE.replaceFirst(Pattern.quote(right), Matcher.quoteReplacement(wrong.replace("~", "\n    ")));

        assertThatThrownBy(() -> RunningBridge.config(file, VARIABLES))
                .isInstanceOf(ConfigMistake.class)
                .hasMessageContaining(Character.isDigit(complaint.charAt(0)) ? "bridge.yaml:" + complaint : complaint)
                .hasMessageNotContaining("s3cret");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            ${AWKWARD}             | a: #b "c" $1 ${D}
            x${UNSET:-usual}y      | xusualy
            ${POSTRIDER_API_KEY:-a} | key
            $${AWKWARD} $A         | ${AWKWARD} $A
            no                     | no
            007                    | 007
            """)
    void aValueIsTextWithItsVariablesPutIn(String written, String meant) {
        String file = FILE.replace("name: orders", "name: " + written);

        assertThat(RunningBridge.config(file, VARIABLES).senders().get(0).name())
                .isEqualTo(meant);
    }

    @Test
    void aCodeFenceIsNamed() {
        assertThatThrownBy(() -> RunningBridge.config("```yaml\n" + FILE + "```\n", VARIABLES))
                .hasMessageContaining("bridge.yaml:1: this is Markdown's code fence");
    }

    @Test
    void aChoiceMayHaveFullWidthLetters() {
        assertThat(RunningBridge.config(FILE.replace("type: sqs", "type: ＳＱＳ"), VARIABLES)
                        .senders())
                .map(SenderConfig::describe)
                .isEqualTo(MEANING);
    }

    @Test
    void aFileForSvixsBridgeWorksAndItsIdleKeysAreNamed() {
        BridgeConfig config = RunningBridge.config("""
                js_engine: "quick-js"
                http_listen_address: "127.0.0.1:5000"
                x-output: &output
                  type: "svix"
                  token: "XYZ"
                receivers:
                senders:
                  - name: "a"
                    input:
                      type: "rabbitmq"
                      uri: "amqps://guest:guest@127.0.0.1/%2f"
                      queue_name: "q"
                      requeue_on_nack: false
                    output:
                      <<: *output
                      options: {server_url: "http://127.0.0.1:2/"}
                """, Map.of());

        assertThat(config.senders().get(0).describe()).contains("127.0.0.1:5671 over TLS", "to http://127.0.0.1:2");
        assertThat(config.listenAddress().getPort()).isEqualTo(5000);
        assertThat(config.notes())
                .map(note -> note.substring(note.indexOf("bridge.yaml")))
                .containsExactly(
                        "bridge.yaml:1: js_engine has no effect here",
                        "bridge.yaml:13: requeue_on_nack has no effect here");
    }

    @Test
    void theManualsExampleIsValid() throws IOException {
        String manual = Files.readString(Path.of("docs/bridge.md"));
        String example = manual.substring(manual.indexOf("```yaml\n") + 8);

        assertThat(RunningBridge.config(example.substring(0, example.indexOf("```")), VARIABLES)
                        .senders())
                .map(SenderConfig::describe)
                .hasSize(3)
                .anyMatch(sender -> sender.contains("in eu-west-1"));
    }
}
