/// <reference lib="dom" />
// Shows what the worker finds. Names and messages are only ever set as text.
import type { Picture } from "./picture.ts";
import type { Report } from "./worker.ts";

function element<T extends HTMLElement>(id: string): T {
  return document.getElementById(id) as T;
}

function setStatus(state: string, text: string): void {
  element("status").dataset.state = state;
  element("status").textContent = text;
}

function showPicture({ width, height, pixels, caption }: Picture): void {
  const canvas = element<HTMLCanvasElement>("picture");
  Object.assign(canvas, { width, height });
  canvas.getContext("2d")!.putImageData(new ImageData(pixels, width), 0, 0);
  element("caption").textContent = caption;
}

function addSize(method: string, byteLength: number, rawLength: number): void {
  const bar = document.createElement("progress");
  bar.value = byteLength / (rawLength || 1);
  const ratio = (rawLength / (byteLength || 1)).toFixed(2);
  const row = element<HTMLTableSectionElement>("sizes").insertRow();
  for (const cell of [method, byteLength.toLocaleString("en"), ratio, bar]) {
    row.insertCell().append(cell);
  }
}

function show(report: Report): void {
  if (report.type === "array") {
    element("summary").textContent = report.summary;
    showPicture(report.picture);
    element("result").hidden = false;
  } else if (report.type === "size") {
    addSize(report.method, report.byteLength, report.rawLength);
  } else setStatus(report.type, report.text);
}

let worker: Worker | undefined;

function open(file: File | undefined): void {
  if (!file) return;
  worker?.terminate();
  element("result").hidden = true;
  element("name").textContent = file.name;
  element("sizes").replaceChildren();
  setStatus("working", "Compressing…");
  worker = new Worker("worker.js", { type: "module" });
  worker.onmessage = (event) => show(event.data);
  worker.onerror = () => setStatus("failed", "Cannot start the worker");
  worker.postMessage(file);
}

const input = element<HTMLInputElement>("file");
input.addEventListener("change", () => open(input.files?.[0]));
document.addEventListener("dragover", (event) => event.preventDefault());
document.addEventListener("drop", (event) => {
  event.preventDefault();
  open(event.dataTransfer?.files[0]);
});
