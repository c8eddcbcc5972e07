// @ts-check
// Shows the tip of the mark that is pointed at, tapped or reached with the arrow keys.
// Names reach the page only through textContent.
(() => {
  /** @type {{texts: string[], groups: number[][], tips: number[][]}} */
  const data = JSON.parse(document.getElementById("tips")?.textContent ?? "");
  const box = /** @type {HTMLElement} */ (document.getElementById("tip"));
  const reach = 40; // how far from a mark, in pixels, still counts as pointing at it
  const gap = 12;
  /** @type {Element | undefined} */
  let current;

  /** @param {Element} parent @param {string} tag @param {number} [text] */
  function append(parent, tag, text) {
    const element = parent.appendChild(document.createElement(tag));
    if (text !== undefined) element.textContent = data.texts[text];
    return element;
  }

  /** @param {number[]} tip */
  function fill([title, ...groups]) {
    box.replaceChildren();
    append(box, "b", title);
    for (const [heading, ...entries] of groups.map((group) => data.groups[group])) {
      const list = append(box, "dl");
      if (data.texts[heading]) append(list, "b", heading);
      entries.forEach((text, i) => append(list, i % 2 ? "dd" : "dt", text));
    }
  }

  /** Puts the box at a corner of the mark, or else above or below it, and inside the window. @param {Element} mark */
  function place(mark) {
    const at = mark.getBoundingClientRect();
    const { clientWidth, clientHeight } = document.documentElement;
    box.style.left = box.style.top = "0";
    const { offsetWidth: width, offsetHeight: height } = box;
    let left = at.right + gap + width <= clientWidth ? at.right + gap : at.left - gap - width;
    let top = at.top - height; // a frontier falls to the right, so this corner hides least of it
    if (left < 0) {
      left = at.left + at.width / 2 - width / 2;
      top = at.top >= height + gap ? at.top - gap - height : at.bottom + gap;
    }
    box.style.left = `${Math.max(4, Math.min(left, clientWidth - width - 4))}px`;
    box.style.top = `${Math.max(4, Math.min(top, clientHeight - height - 4))}px`;
  }

  /** Shows a mark's tip, and picks the same point out in every chart. @param {Element} [mark] */
  function show(mark) {
    if (mark === current) return;
    current = mark;
    for (const old of document.querySelectorAll(".active")) old.classList.remove("active");
    box.hidden = !mark;
    if (!mark) return;
    const tip = Number(mark.getAttribute("data-tip"));
    for (const same of document.querySelectorAll(`[data-tip="${tip}"]`)) same.classList.add("active");
    fill(data.tips[tip]);
    place(mark);
  }

  /** @param {Element[]} marks @param {PointerEvent} event */
  function pointedAt(marks, event) {
    let nearest = /** @type {Element} */ (event.target).closest("[data-tip]") ?? undefined;
    if (nearest) return nearest;
    let least = reach;
    for (const mark of marks) {
      const at = mark.getBoundingClientRect();
      const distance = Math.hypot(at.left + at.width / 2 - event.clientX, at.top + at.height / 2 - event.clientY);
      if (distance < least) [nearest, least] = [mark, distance];
    }
    return nearest;
  }

  /** @param {Element[]} marks @param {KeyboardEvent} event */
  function step(marks, event) {
    const at = current ? marks.indexOf(current) : -1;
    /** @type {Record<string, number | undefined>} */
    const moves = { ArrowRight: at + 1, ArrowDown: at + 1, ArrowLeft: at - 1, ArrowUp: at - 1, Home: 0, End: marks.length - 1 };
    const next = moves[event.key];
    if (event.key === "Escape") show();
    if (next === undefined) return;
    event.preventDefault();
    show(marks[Math.max(0, Math.min(next, marks.length - 1))]);
  }

  for (const chart of /** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll(".chart"))) {
    const marks = [...chart.querySelectorAll("[data-tip]")];
    if (marks.length === 0) continue;
    chart.tabIndex = 0;
    chart.addEventListener("pointermove", (event) => show(pointedAt(marks, event)));
    chart.addEventListener("pointerdown", (event) => show(pointedAt(marks, event)));
    // A finger leaves as soon as it lifts, so its tip stays until the next tap.
    chart.addEventListener("pointerleave", (event) => event.pointerType === "touch" || show());
    chart.addEventListener("focus", () => chart.matches(":focus-visible") && show(marks[0]));
    chart.addEventListener("blur", () => current && chart.contains(current) && show());
    chart.addEventListener("keydown", (event) => step(marks, event));
  }
  addEventListener("pointerdown", (event) => /** @type {Element} */ (event.target).closest(".chart") || show());
  addEventListener("scroll", () => current && place(current), { passive: true });
  addEventListener("beforeprint", () => document.querySelectorAll("details").forEach((details) => (details.open = true)));
})();
