package dev.postrider.cli;

import dev.postrider.base.json.Json;
import dev.postrider.cli.client.Exit;
import dev.postrider.cli.doctor.Doctor;
import dev.postrider.cli.doctor.Report;
import java.io.PrintWriter;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "doctor",
        description = "Check the database and the settings, and say what to mend. It changes nothing.",
        footer =
                "%nIt takes the settings of serve, and works before the first start. It exits with 1 if a check fails, but not for a warning.")
final class DoctorCommand implements Callable<Integer> {
    @Spec
    CommandSpec command;

    @Option(names = "--json", description = "Print the findings as JSON.")
    boolean json;

    @Override
    public Integer call() {
        Report report = new Doctor(Preflight::checkDatabase).examine(System::getenv);
        PrintWriter out = command.commandLine().getOut();
        if (json) {
            out.println(Json.write(report.entries()));
        } else {
            report.lines().forEach(out::println);
        }
        return report.hasFailure() ? Exit.FAILED.code : 0;
    }
}
