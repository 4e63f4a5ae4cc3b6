// The reader's score, its terms, and the targets with a mark for each that is reached.
import { canBeatRival } from "./commentary.js";
import { html, setText } from "./elements.js";
import { clamp } from "./plane.js";
import { scoreOf } from "./scores.js";
import { numberText, targetName } from "./words.js";

function targetLine(target) {
  const name = targetName(target) + (target.proved ? " (proved)" : "");
  const tick = html("span", { class: "tick", "aria-hidden": true });
  return html("div", { class: "target" }, tick, name, html("b", {}, numberText(target.score)));
}

export class Scoreboard {
  constructor({ round, net }, brief) {
    Object.assign(this, { round, net });
    this.first = scoreOf(net, round.start, round.terms);
    this.score = html("b", { class: "score" });
    this.whose = html("span", { class: "whose" });
    this.terms = html("div", { class: "terms" });
    this.rival = round.rival ? targetLine(round.rival) : "";
    this.best = targetLine(brief ? briefly(round.best) : round.best);
    this.meter = html("i");
    const own = html("div", { class: "own-score" }, this.whose, this.score);
    const targets = html("div", { class: "targets" }, this.rival, this.best);
    const meter = html("div", { class: "meter" }, this.meter);
    this.element = html(
      "div",
      { class: "scoreboard" },
      own,
      targets,
      brief ? "" : this.terms,
      meter,
    );
  }

  show({ score, values, broken, rival, best }, answer) {
    setText(this.score, numberText(score));
    setText(this.whose, answer ? "Its score" : broken.length ? "Does not count" : "Your score");
    setText(this.terms, this.termsText(values));
    const passed = canBeatRival(this.round) ? rival === "ahead" : rival !== "behind";
    if (this.rival) this.rival.classList.toggle("reached", passed && !answer);
    this.best.classList.toggle("reached", best !== "behind" && !answer);
    this.element.classList.toggle("broken", broken.length > 0);
    this.element.classList.toggle("won", best !== "behind" && !answer);
    this.meter.style.width = `${broken.length ? 0 : 100 * this.progress(score, best)}%`;
  }

  // How much of the way the score has come, from the first schedule's to the best.
  progress(score, best) {
    const goal = this.round.best.score;
    if (best !== "behind") return 1;
    // A first schedule that breaks a limit can score less than the best.
    const from = this.first > goal ? this.first : 2 * goal;
    return from > goal ? clamp((from - score) / (from - goal), 0, 1) : 0;
  }

  termsText(values) {
    const { terms } = this.round;
    if (terms.length === 1 && terms[0].weight === 1) return `${terms[0].title}. Lower is better.`;
    const parts = terms.map(({ kind, resource, title, weight }, k) => {
      const times = weight === 1 ? "" : `${numberText(weight)} × `;
      // A score's "total cost" would be read as the whole score, and not as one of its terms.
      const plain = { duration: "duration", total: this.net.resources[resource]?.name };
      const name = plain[kind] ?? title[0].toLowerCase() + title.slice(1);
      return `${times}${numberText(values[k])} (${name})`;
    });
    // On a phone, long terms take a line each, so that no line breaks anew during a drag.
    const long = terms.map(({ title }) => title).join("").length > 28;
    return `= ${parts.join(long ? "\n+ " : " + ")}`;
  }
}

const briefly = ({ score, proved }) => ({ score, name: proved ? "best possible" : "best known" });
