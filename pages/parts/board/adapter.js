
// Streamlit's side of the board and of the player: see mount.py.

const GIVE_UP_AFTER = 8000;
const mounted = new WeakMap();

class Adapter {
  sent = 0;

  send(message) {
    this.sent = Math.max(Date.now(), this.sent + 1);
    this.setStateValue("message", { ...message, number: this.sent, about: this.data.about });
  }

  // A run that has not heard of the last move yet must not undo it.
  receive({ data, setStateValue }) {
    const isStale = data.about === this.data?.about && data.seen < this.sent && Date.now() - this.sent < GIVE_UP_AFTER;
    Object.assign(this, { data, setStateValue });
    if (!isStale) this.show();
  }
}

class BoardAdapter extends Adapter {
  constructor(root, data) {
    super();
    const tell = (sets, weights) => this.send({ sets, weights: weights.map(String) });
    this.board = new Board(root, data.draws, {
      onMove: () => setMoving(true),
      onRelease: () => {
        setMoving(true);
        tell(this.board.mediaSets(), this.board.weights);
      },
      onNewSets: tell,
      onPick: data.canPick ? (picked) => this.send({ picked }) : undefined,
    });
  }

  show() {
    if (this.board.dragging) return;
    setMoving(false);
    this.board.show(this.data.board, this.data.scene);
  }
}

// Until Python has caught up, the page hides what it said of the mix before.
function setMoving(isMoving) {
  document.body.toggleAttribute("data-sbag-moving", isMoving);
}

class PlayerAdapter extends Adapter {
  finished = new Set();

  constructor(root, data) {
    super();
    const tell = (step) => this.send({ step, finished: [...this.finished] });
    this.player = new Player(root, data.draws, {
      go: (step) => {
        if (step < this.data.lesson.steps.length) this.show(step);
        tell(step);
      },
      finish: (name) => {
        this.finished.add(name);
        tell(this.player.number);
      },
      isFinished: (name) => this.finished.has(name) || this.data.finished.includes(name),
    });
  }

  show(step = this.data.step) {
    const { lesson, onward, links } = this.data;
    this.player.open(lesson, step, { onward, link: links[step] });
  }
}

export default function (component) {
  const root = component.parentElement.querySelector(".sbag > div");
  if (!mounted.has(root)) mounted.set(root, new (component.data.lesson ? PlayerAdapter : BoardAdapter)(root, component.data));
  mounted.get(root).receive(component);
  return () => setMoving(false);
}
