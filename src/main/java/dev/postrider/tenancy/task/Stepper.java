package dev.postrider.tenancy.task;

import dev.postrider.base.db.DatabaseTurns;
import dev.postrider.base.db.PeriodicJobs;
import dev.postrider.base.share.Account;
import dev.postrider.base.share.Share;
import dev.postrider.base.share.Turns;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;

/** Runs pieces of background work step by step, each step in a turn of its account. */
public final class Stepper {
    private final String job;
    private final PeriodicJobs jobs;
    private final DatabaseTurns connections;
    private final Predicate<String> step;

    /** Two steps at a time, of two tenants. */
    private final Turns turns = new Turns(2, new Share(0.5, 1));

    private final Set<String> underWay = ConcurrentHashMap.newKeySet();

    /** @param step makes one step of the work with an id, and says whether another may follow at once */
    public Stepper(String job, PeriodicJobs jobs, DatabaseTurns connections, Predicate<String> step) {
        this.job = job;
        this.jobs = jobs;
        this.connections = connections;
        this.step = step;
    }

    /** Does not block. Work that is already under way here is left to itself. */
    public void start(Account account, String id) {
        if (underWay.add(id)) {
            stepInTurn(account, id);
        }
    }

    private void stepInTurn(Account account, String id) {
        turns.during(account, () -> connections.run(account, () -> jobs.mayRun() && step.test(id)))
                .onFailure(failure -> jobs.report(job, failure))
                .onComplete(stepped -> {
                    if (stepped.succeeded() && stepped.result()) {
                        stepInTurn(account, id);
                    } else {
                        underWay.remove(id);
                    }
                });
    }
}
