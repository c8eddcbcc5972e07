// @ts-check
// Saves a figure as PNG, and puts the measures that the reader picks on a chart's axes.
// Names reach the page only through textContent.
(() => {
  /** @typedef {{at: number, label: string, optional?: boolean}} Tick */
  /** @typedef {{title: string, hint: string, x: Tick[], y: Tick[], places: string}} Axis */
  /** Turns percentages from the left or the top into coordinates. @typedef {(percent: number) => string} Ruler */

  const sharpness = 3; // pixels of a PNG for each of the SVG: 300 dpi across a page

  /** @param {HTMLAnchorElement} svg @param {string} name */
  async function savePNG(svg, name) {
    const image = new Image();
    image.src = svg.href;
    await image.decode();
    const canvas = document.createElement("canvas");
    canvas.width = image.width * sharpness;
    canvas.height = image.height * sharpness;
    canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
    Object.assign(document.createElement("a"), { download: name, href: canvas.toDataURL("image/png") }).click();
  }

  /** @param {Element} element @param {Record<string, string | number>} attributes */
  function set(element, attributes) {
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  }

  /** Replaces some elements by a copy of the first for each tick.
   * @param {Element} root @param {string} selector @param {Tick[]} ticks @param {(copy: Element, tick: Tick) => void} adjust */
  function repeat(root, selector, ticks, adjust) {
    const old = root.querySelectorAll(selector);
    for (const tick of ticks) {
      const copy = /** @type {Element} */ (old[0].cloneNode());
      adjust(copy, tick);
      old[0].before(copy);
    }
    old.forEach((element) => element.remove());
  }

  /** @param {Element} root @param {Axis} x @param {Axis} y @param {Ruler} left @param {Ruler} top */
  function moveTicks(root, x, y, left, top) {
    repeat(root, ".rule.x", x.x, (rule, { at }) => set(rule, { x1: left(at), x2: left(at) }));
    repeat(root, ".rule.y", y.y, (rule, { at }) => set(rule, { y1: top(100 - at), y2: top(100 - at) }));
    repeat(root, ".tick.x", x.x, (text, { at, label, optional }) => {
      set(text, { x: left(at), class: optional ? "tick x roomy" : "tick x" });
      text.textContent = label;
    });
    repeat(root, ".tick.y", y.y, (text, { at, label }) => {
      set(text, { y: top(100 - at) });
      text.textContent = label;
    });
  }

  /** @param {Element} root @param {Axis} x @param {Axis} y @param {Ruler} left @param {Ruler} top */
  function movePoints(root, x, y, left, top) {
    const [across, up] = [x, y].map((axis) => axis.places.split(" ").map(Number));
    const known = (/** @type {number} */ point) => Number.isFinite(across[point] + up[point]);
    for (const mark of root.querySelectorAll("[data-point]")) {
      const point = Number(mark.getAttribute("data-point"));
      set(mark, { display: known(point) ? "inline" : "none" });
      if (!known(point)) continue;
      const at = { x: left(across[point]), y: top(100 - up[point]) };
      const shift = Math.abs(Number(mark.getAttribute("dx")));
      const side = across[point] > 60 ? { dx: -shift, "text-anchor": "end" } : { dx: shift, "text-anchor": "start" };
      set(mark, mark.tagName === "circle" ? { cx: at.x, cy: at.y } : { ...at, ...side });
    }
    for (const line of root.querySelectorAll("[data-line]")) {
      const [from, to] = (line.getAttribute("data-line") ?? "").split(" ").map(Number);
      let d = "";
      for (let point = from; point < to; point++) {
        const command = point > from && known(point - 1) ? "L" : "M";
        if (known(point)) d += `${command}${parseFloat(left(across[point]))} ${parseFloat(top(100 - up[point]))}`;
      }
      set(line, { d });
    }
  }

  /** @param {Element} figure @param {Axis} x @param {Axis} y */
  function redrawInPage(figure, x, y) {
    const ruler = (/** @type {number} */ percent) => `${percent.toFixed(2)}%`;
    const fluid = /** @type {Element} */ (figure.querySelector(".fluid"));
    moveTicks(fluid, x, y, ruler, ruler);
    movePoints(fluid, x, y, ruler, ruler);
    redrawSheet(figure, x, y);
    for (const [name, axis] of Object.entries({ x, y })) {
      const hint = Object.assign(document.createElement("span"), { textContent: axis.hint });
      figure.querySelector(`div.axis.${name}`)?.replaceChildren(`${axis.title} `, hint);
    }
    const plot = /** @type {HTMLElement} */ (figure.querySelector(".plot"));
    plot.style.setProperty("--labels", String(Math.max(...y.y.map((tick) => tick.label.length))));
    plot.firstElementChild?.setAttribute("aria-label", `${y.title} against ${x.title}`);
  }

  /** @param {ParentNode} holder @param {Axis} x @param {Axis} y */
  function redrawSheet(holder, x, y) {
    const frame = /** @type {Element} */ (holder.querySelector(".frame"));
    const [left, top, width, height] = (frame.getAttribute("data-box") ?? "").split(" ").map(Number);
    /** @type {Ruler[]} */
    const [across, down] = [[left, width], [top, height]].map(([start, length]) => (percent) => (start + (length * percent) / 100).toFixed(2));
    moveTicks(frame, x, y, across, down);
    movePoints(frame, x, y, across, down);
    for (const [name, { title }, room] of /** @type {const} */ ([["x", x, width], ["y", y, height]])) {
      const element = /** @type {Element} */ (frame.querySelector(`.axis.${name}`));
      element.textContent = title;
      set(element, { "font-size": Math.min(13, room / (0.6 * title.length)).toFixed(2) });
    }
  }

  /** @param {HTMLAnchorElement} link @param {Axis} x @param {Axis} y */
  function redrawInFile(link, x, y) {
    const [header, content] = link.href.split(",");
    const text = new TextDecoder().decode(Uint8Array.from(atob(content), (char) => char.charCodeAt(0)));
    const file = new DOMParser().parseFromString(text, "image/svg+xml");
    redrawSheet(file, x, y);
    const bytes = new TextEncoder().encode(new XMLSerializer().serializeToString(file));
    link.href = `${header},${btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""))}`;
  }

  /** Names a file as figure.go does. @param {HTMLAnchorElement} link @param {string} title */
  function rename(link, title) {
    const stem = title.replace(/ \([^()]*\)/g, "").toLowerCase().replace(/[^a-z0-9_]+/g, "-").slice(0, 80).replace(/^-|-$/g, "");
    link.download = link.download.replace(/-.*\./, `-${stem}.`);
  }

  for (const figure of document.querySelectorAll("figure")) {
    const [svg, png] = /** @type {NodeListOf<HTMLAnchorElement>} */ (figure.querySelectorAll(".save a"));
    png?.removeAttribute("hidden"); // a very large figure has no links
    png?.addEventListener("click", (event) => {
      event.preventDefault();
      savePNG(svg, png.download);
    });
    const menus = /** @type {HTMLElement | null} */ (figure.querySelector(".menus"));
    if (!menus) continue;
    menus.hidden = false;
    menus.addEventListener("change", () => {
      /** @type {Axis[]} */
      const axes = JSON.parse(menus.dataset.axes ?? "");
      const [across, up] = menus.querySelectorAll("select");
      const [x, y] = [axes[across.selectedIndex], axes[up.selectedIndex]];
      redrawInPage(figure, x, y);
      if (!svg) return;
      redrawInFile(svg, x, y);
      for (const link of [svg, png]) rename(link, `${up.value} against ${across.value}`);
    });
  }
})();
