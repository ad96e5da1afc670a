import type { ActivityState } from "@banking-tool/web";
import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { call } from "../connection.ts";
import { changing, refresh } from "../loading.ts";
import { QuestionDialog } from "./question.tsx";

const POLL_MS = 300;
const IDLE: ActivityState = { tasks: [], questions: [] };

/** Follows what the server is doing for as long as it does anything, also after a reload. */
function useActivity(): ActivityState {
  const [state, setState] = useState(IDLE);
  useEffect(() => {
    let [isBusy, isAsking] = [false, false];
    async function look(): Promise<void> {
      isAsking = true;
      const now = await call("activity").catch(() => IDLE);
      const wasBusy = isBusy;
      isBusy = now.tasks.length + now.questions.length > 0;
      if (wasBusy && !isBusy) refresh();
      setState(now);
      isAsking = false;
    }
    void look();
    const timer = setInterval(() => !isAsking && (isBusy || changing.value > 0) && look(), POLL_MS);
    return () => clearInterval(timer);
  }, []);
  return state;
}

export function ActivityBar(): VNode {
  const { tasks, progress, questions } = useActivity();
  const question = questions.find(({ kind }) => kind !== "approval") ?? questions[0];
  return (
    <>
      <div class="activity" role="status">
        {tasks.length > 0 && (
          <div>
            <span class="spinner" />
            <strong>{tasks.join(", ")}</strong>
            <span class="muted">{progress?.message}</span>
            {progress?.total ? <progress aria-label="Progress" value={progress.done} max={progress.total} /> : null}
          </div>
        )}
      </div>
      {question && <QuestionDialog key={question.id} question={question} />}
    </>
  );
}
