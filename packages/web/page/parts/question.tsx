import type { Asked } from "@banking-tool/web";
import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { call } from "../connection.ts";
import { ActionButton } from "./buttons.tsx";
import { Dialog } from "./dialog.tsx";
import { Field, Form, Select, type Values } from "./forms.tsx";
import { OutsideLink } from "./links.tsx";
import { Notice } from "./states.tsx";

const TITLES: Record<Asked["kind"], string> = {
  approval: "Approve in your bank’s app",
  redirect: "Give your consent",
  image: "Scan the image",
  choice: "Your bank asks",
  text: "An answer is needed",
  confirm: "Please confirm",
};

/** A TAN, an approval, a consent, or a yes or no. */
export function QuestionDialog({ question }: { question: Asked }): VNode | null {
  const { id, kind, message, user, expiresAt } = question;
  const [isSettled, setSettled] = useState(false);
  async function answer(text?: string): Promise<void> {
    await call("answer", { id, answer: text });
    setSettled(true);
  }
  if (isSettled) return null;
  const until = expiresAt && new Date(expiresAt).toLocaleTimeString(undefined, { timeStyle: "short" });
  const cancel = (
    <ActionButton run={() => answer(kind === "confirm" ? "no" : undefined)}>
      {kind === "confirm" ? "No" : "Cancel"}
    </ActionButton>
  );
  return (
    <Dialog title={TITLES[kind]}>
      {user && (
        <p class="muted">
          For {user}, until {until}
        </p>
      )}
      <p class="message">{message}</p>
      {kind === "approval" ? (
        <div class="actions">
          <span class="spinner" /> <span class="grow muted">Waiting for the bank</span> {cancel}
        </div>
      ) : (
        <Form
          submit={kind === "confirm" ? "Yes" : "Continue"}
          onSubmit={(values) => answer(kind === "confirm" ? "yes" : typed(values))}
          extra={cancel}
        >
          <AnswerControl question={question} />
        </Form>
      )}
    </Dialog>
  );
}

/** An empty answer would cost one of the few tries that a bank allows. */
function typed({ answer }: Values): string {
  if (answer) return answer;
  throw new Error("Type an answer first.");
}

function AnswerControl({
  question: { kind, choices = [], url = "", image, secret },
}: {
  question: Asked;
}): VNode | null {
  const common = { name: "answer", required: true, whole: true };
  if (kind === "confirm") return null;
  if (kind === "choice") {
    return <Select {...common} label="Your choice" choices={choices.map(({ value, label }) => [value, label])} />;
  }
  if (kind === "redirect") {
    return (
      <>
        <p class="whole">
          <OutsideLink url={url}>Open the bank’s page</OutsideLink>
        </p>
        <Field
          {...common}
          label="The address at which you ended"
          hint="Copy it from the browser, even if that page did not load."
        />
      </>
    );
  }
  return (
    <>
      {image && <ChallengeImage {...image} />}
      <Field {...common} label="Your answer" type={secret ? "password" : "text"} />
    </>
  );
}

/** Drawn on a canvas, so that the page needs to allow no images from data. */
function ChallengeImage({ base64, mimeType }: NonNullable<Asked["image"]>): VNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const [isBroken, setBroken] = useState(false);
  useEffect(() => {
    const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
    createImageBitmap(new Blob([bytes], { type: mimeType })).then(
      (bitmap) => {
        if (!canvas.current) return;
        Object.assign(canvas.current, { width: bitmap.width, height: bitmap.height });
        canvas.current.getContext("2d")?.drawImage(bitmap, 0, 0);
      },
      () => setBroken(true),
    );
  }, [base64, mimeType]);
  if (isBroken) return <Notice tone="bad">The bank’s image cannot be shown.</Notice>;
  return <canvas ref={canvas} class="challenge whole" role="img" aria-label="The bank’s image, for your TAN device" />;
}
